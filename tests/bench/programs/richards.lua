-- Martin Richards's simulation of a task scheduler. The input is how often the idle task runs.
-- That task picks a device by a congruential generator, since Mplus has no operations on bits.
local IDLER <const> = 1
local WORKER <const> = 2
local HANDLER_A <const> = 3
local HANDLER_B <const> = 4
local DEVICE_A <const> = 5
local DEVICE_B <const> = 6
local DATA_SIZE <const> = 4

local function class(parent)
  local new = setmetatable({}, parent)
  new.__index = new
  return new
end

local Packet = class()

function Packet.new(link, id, is_work)
  return setmetatable({ link = link, id = id, is_work = is_work, datum = 0, data = { 0, 0, 0, 0 } }, Packet)
end

function Packet:append_to(queue)
  self.link = nil
  if not queue then return self end
  local last = queue
  while last.link do last = last.link end
  last.link = self
  return queue
end

local Scheduler = class()

function Scheduler.new()
  return setmetatable({ tasks = {}, sent = 0, holds = 0 }, Scheduler)
end

function Scheduler:install(task, id, priority, queue)
  task.scheduler, task.link = self, self.first
  task.id, task.priority, task.queue = id, priority, queue
  task.pending, task.waiting, task.holding = queue ~= nil, id ~= IDLER, false
  self.tasks[id], self.first = task, task
end

function Scheduler:run()
  local task = self.first
  while task do
    if task:is_blocked() then task = task.link else task = task:run() end
  end
end

local Task = class()

function Task:is_blocked()
  return self.holding or (self.waiting and not self.pending)
end

function Task:run()
  local packet
  if self.waiting then
    packet = self.queue
    self.queue = packet.link
    self.pending = self.queue ~= nil
    self.waiting = false
  end
  return self:step(packet)
end

function Task:wait()
  self.waiting = true
  return self
end

function Task:hold()
  local scheduler = self.scheduler
  scheduler.holds = scheduler.holds + 1
  self.holding = true
  return self.link
end

function Task:release(id)
  local other = self.scheduler.tasks[id]
  other.holding = false
  if other.priority > self.priority then return other end
  return self
end

function Task:send(packet)
  local scheduler = self.scheduler
  local other = scheduler.tasks[packet.id]
  scheduler.sent = scheduler.sent + 1
  packet.id = self.id
  other.queue = packet:append_to(other.queue)
  if other.pending then return self end
  other.pending = true
  if other.priority > self.priority then return other end
  return self
end

local Idler = class(Task)

function Idler:step()
  self.count = self.count - 1
  if self.count == 0 then return self:hold() end
  self.seed = self.seed * 75 % 65537
  return self:release(self.seed % 2 == 0 and DEVICE_A or DEVICE_B)
end

local Worker = class(Task)

function Worker:step(packet)
  if not packet then return self:wait() end
  self.handler = self.handler == HANDLER_A and HANDLER_B or HANDLER_A
  packet.id = self.handler
  packet.datum = 0
  for i = 1, DATA_SIZE do
    self.letter = self.letter % 26 + 1
    packet.data[i] = self.letter
  end
  return self:send(packet)
end

local Handler = class(Task)

function Handler:step(packet)
  if packet then
    if packet.is_work then
      self.jobs = packet:append_to(self.jobs)
    else
      self.carriers = packet:append_to(self.carriers)
    end
  end
  local job = self.jobs
  if not job then return self:wait() end
  if job.datum == DATA_SIZE then
    self.jobs = job.link
    return self:send(job)
  end
  local carrier = self.carriers
  if not carrier then return self:wait() end
  self.carriers = carrier.link
  job.datum = job.datum + 1
  carrier.datum = job.data[job.datum]
  return self:send(carrier)
end

local Device = class(Task)

function Device:step(packet)
  if packet then
    self.held = packet
    return self:hold()
  end
  local held = self.held
  if not held then return self:wait() end
  self.held = nil
  return self:send(held)
end

local function packets(count, id, is_work)
  local queue
  for _ = 1, count do queue = Packet.new(queue, id, is_work) end
  return queue
end

local scheduler = Scheduler.new()
scheduler:install(setmetatable({ count = io.read("n"), seed = 1 }, Idler), IDLER, 0)
scheduler:install(setmetatable({ handler = HANDLER_A, letter = 0 }, Worker), WORKER, 1000, packets(2, WORKER, true))
scheduler:install(setmetatable({}, Handler), HANDLER_A, 2000, packets(3, DEVICE_A, false))
scheduler:install(setmetatable({}, Handler), HANDLER_B, 3000, packets(3, DEVICE_B, false))
scheduler:install(setmetatable({}, Device), DEVICE_A, 4000)
scheduler:install(setmetatable({}, Device), DEVICE_B, 5000)
scheduler:run()
print(scheduler.sent)
print(scheduler.holds)
