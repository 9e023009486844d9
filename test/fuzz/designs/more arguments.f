registers.v --backend js
