-- Counts the primes up to 10,000, as many times as the input says.
local function count_primes(limit)
  local prime = {}
  for i = 1, limit do prime[i] = true end
  local count = 0
  for i = 2, limit do
    if prime[i] then
      count = count + 1
      for multiple = i + i, limit, i do prime[multiple] = false end
    end
  end
  return count
end

local total = 0
for _ = 1, io.read("n") do total = total + count_primes(10000) end
print(total)
