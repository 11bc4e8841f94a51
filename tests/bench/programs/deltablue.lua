-- The DeltaBlue constraint solver, on a chain and a projection, as many times as the input says.
-- A smaller strength is stronger.
local REQUIRED <const> = 0
local PREFERRED <const> = 1
local STRONG_DEFAULT <const> = 2
local NORMAL <const> = 3
local WEAKEST <const> = 4

local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end

local Variable = class()

function Variable.new(value)
  return setmetatable({ value = value, constraints = {}, mark = 0, walk = WEAKEST, stay = true }, Variable)
end

function Variable:attach(constraint)
  self.constraints[#self.constraints + 1] = constraint
end

function Variable:detach(constraint)
  local rest = {}
  for _, each in ipairs(self.constraints) do
    if each ~= constraint then rest[#rest + 1] = each end
  end
  self.constraints = rest
  if self.source == constraint then self.source = nil end
end

function Variable:add_consumers_to(list)
  for _, each in ipairs(self.constraints) do
    if each ~= self.source and each.satisfied then list[#list + 1] = each end
  end
end

local planner = { mark = 0 }

function planner:new_mark()
  self.mark = self.mark + 1
  return self.mark
end

function planner:enforce(constraint)
  local mark = self:new_mark()
  while constraint do constraint = constraint:satisfy(mark) end
end

function planner:install(constraint)
  constraint:attach()
  self:enforce(constraint)
  return constraint
end

function planner:propagate(constraint)
  local todo = { constraint }
  for _, each in ipairs(todo) do
    each:recalculate()
    each:output():add_consumers_to(todo)
  end
end

function planner:retract(constraint)
  local satisfied, out = constraint.satisfied, constraint:output()
  constraint.satisfied = false
  constraint:detach()
  if not satisfied then return end
  out.walk, out.stay = WEAKEST, true
  local unsatisfied, todo = {}, { out }
  for _, variable in ipairs(todo) do
    for _, each in ipairs(variable.constraints) do
      if not each.satisfied then
        unsatisfied[#unsatisfied + 1] = each
      elseif each ~= variable.source then
        each:recalculate()
        todo[#todo + 1] = each:output()
      end
    end
  end
  for strength = REQUIRED, WEAKEST do
    for _, each in ipairs(unsatisfied) do
      if each.strength == strength then self:enforce(each) end
    end
  end
end

function planner:plan(edit)
  local mark, plan, todo = self:new_mark(), {}, {}
  if edit.satisfied then todo[1] = edit end
  for _, each in ipairs(todo) do
    local out = each:output()
    if out.mark ~= mark and each:inputs_known(mark) then
      plan[#plan + 1] = each
      out.mark = mark
      out:add_consumers_to(todo)
    end
  end
  return plan
end

local Constraint = class()

-- Answers the constraint that this one overrides, if any.
function Constraint:satisfy(mark)
  self:choose_method(mark)
  if not self.satisfied then return nil end
  self:mark_inputs(mark)
  local out = self:output()
  local overridden = out.source
  if overridden then overridden.satisfied = false end
  out.source = self
  planner:propagate(self)
  out.mark = mark
  return overridden
end

local Unary = class(Constraint)

function Unary:new(variable, strength)
  return setmetatable({ variable = variable, strength = strength, satisfied = false }, self)
end

function Unary:attach() self.variable:attach(self) end
function Unary:detach() self.variable:detach(self) end
function Unary:output() return self.variable end
function Unary:mark_inputs() end
function Unary:inputs_known() return true end
function Unary:execute() end

function Unary:choose_method(mark)
  self.satisfied = self.variable.mark ~= mark and self.strength < self.variable.walk
end

function Unary:recalculate()
  self.variable.walk = self.strength
  self.variable.stay = not self:is_input()
end

local Stay = class(Unary)
function Stay:is_input() return false end

local Edit = class(Unary)
function Edit:is_input() return true end

local Binary = class(Constraint)

function Binary:input() return self.forward and self.first or self.second end
function Binary:output() return self.forward and self.second or self.first end
function Binary:inputs_stay() return self:input().stay end
function Binary:mark_inputs(mark) self:input().mark = mark end

function Binary:attach()
  self.first:attach(self)
  self.second:attach(self)
end

function Binary:detach()
  self.first:detach(self)
  self.second:detach(self)
end

function Binary:choose_method(mark)
  local first, second = self.first, self.second
  self.forward = first.mark == mark or (second.mark ~= mark and first.walk <= second.walk)
  local out = self:output()
  self.satisfied = out.mark ~= mark and self.strength < out.walk
end

function Binary:inputs_known(mark)
  local input = self:input()
  return input.mark == mark or input.stay or not input.source
end

function Binary:recalculate()
  local out = self:output()
  out.walk = math.max(self.strength, self:input().walk)
  out.stay = self:inputs_stay()
  if out.stay then self:execute() end
end

local Equality = class(Binary)

function Equality.new(first, second, strength)
  return setmetatable({ first = first, second = second, strength = strength, satisfied = false, forward = true }, Equality)
end

function Equality:execute() self:output().value = self:input().value end

local Scale = class(Binary)

function Scale.new(first, factor, offset, second, strength)
  return setmetatable({
    first = first, factor = factor, offset = offset, second = second,
    strength = strength, satisfied = false, forward = true,
  }, Scale)
end

function Scale:attach()
  Binary.attach(self)
  self.factor:attach(self)
  self.offset:attach(self)
end

function Scale:detach()
  Binary.detach(self)
  self.factor:detach(self)
  self.offset:detach(self)
end

function Scale:mark_inputs(mark)
  self:input().mark, self.factor.mark, self.offset.mark = mark, mark, mark
end

function Scale:inputs_stay() return self:input().stay and self.factor.stay and self.offset.stay end

function Scale:execute()
  if self.forward then
    self.second.value = self.first.value * self.factor.value + self.offset.value
  else
    self.first.value = (self.second.value - self.offset.value) // self.factor.value
  end
end

local function execute(plan)
  for i = 1, #plan do plan[i]:execute() end
end

local function change(variable, value)
  local edit = planner:install(Edit:new(variable, PREFERRED))
  local plan = planner:plan(edit)
  for _ = 1, 10 do
    variable.value = value
    execute(plan)
  end
  planner:retract(edit)
end

local function chain(length)
  local first = Variable.new(0)
  local last = first
  for _ = 1, length do
    local variable = Variable.new(0)
    planner:install(Equality.new(last, variable, REQUIRED))
    last = variable
  end
  planner:install(Stay:new(last, STRONG_DEFAULT))
  local edit = planner:install(Edit:new(first, PREFERRED))
  local plan, sum = planner:plan(edit), 0
  for value = 1, 100 do
    first.value = value
    execute(plan)
    sum = sum + last.value
  end
  planner:retract(edit)
  return sum
end

local function total(variables)
  local sum = 0
  for _, each in ipairs(variables) do sum = sum + each.value end
  return sum
end

local function projection(count)
  local factor, offset, images = Variable.new(10), Variable.new(1000), {}
  local origin, image
  for i = 1, count do
    origin, image = Variable.new(i), Variable.new(i)
    images[i] = image
    planner:install(Stay:new(origin, NORMAL))
    planner:install(Scale.new(origin, factor, offset, image, REQUIRED))
  end
  change(origin, 17)
  local sum = image.value
  change(image, 1050)
  sum = sum + origin.value
  change(factor, 5)
  sum = sum + total(images)
  change(offset, 2000)
  return sum + total(images)
end

local sum = 0
for _ = 1, io.read("n") do sum = sum + chain(100) + projection(100) end
print(sum)
