-- Prints a line for each file: Lua's error in compiling it, or nothing.
for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  local _, message = load(file:read("a"):gsub("^ *#![^\n]*", ""), "=lua", "t")
  print((string.gsub(message or "", "%c", " ")))
end
