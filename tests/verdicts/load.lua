-- Prints a line for each text on standard input: the error of `load`, if it has one.
for text in io.read("*a"):gmatch("([^%z]*)%z") do
  local _, message = load(text, "=a")
  print(((message or ""):gsub("^a:%d+: ", ""):gsub("%c", " ")))
end
