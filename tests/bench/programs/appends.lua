-- Builds a string by as many appends as the input says.
local text = ""
for _ = 1, io.read("n") do
  text = text .. "x"
end
print(#text)
