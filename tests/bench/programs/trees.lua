-- Builds and walks many binary trees while one stays alive. The input is its depth.
local Tree = {}
Tree.__index = Tree

function Tree.new(depth)
  if depth == 0 then return setmetatable({}, Tree) end
  return setmetatable({ left = Tree.new(depth - 1), right = Tree.new(depth - 1) }, Tree)
end

function Tree:count()
  local left = self.left
  if not left then return 1 end
  return 1 + left:count() + self.right:count()
end

local deepest = io.read("n")
print(Tree.new(deepest + 1):count())
local lasting = Tree.new(deepest)
local trees = 1 << deepest
for depth = 4, deepest, 4 do
  local nodes = 0
  for _ = 1, trees do nodes = nodes + Tree.new(depth):count() end
  print(nodes)
  trees = trees // 16
end
print(lasting:count())
