std = "luajit"
globals = { "vim" }
-- StyLua sets the width of code, and a type annotation cannot be broken.
max_line_length = false
