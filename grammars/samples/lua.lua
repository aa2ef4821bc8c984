#!/usr/bin/env lua
--[==[ A queue, and a breadth-first search that uses it. ]==]

local Queue <const> = {}
Queue.__index = Queue

function Queue.new(...)
  return setmetatable({ first = 1, last = select("#", ...), ... }, Queue)
end

function Queue:push(value)
  self.last = self.last + 1
  self[self.last] = value
end

function Queue:pop()
  if self.first > self.last then return nil end
  self.first = self.first + 1
  return self[self.first - 1]
end

-- The number of steps from `start` to each place that it reaches.
local function distances(roads, start)
  local steps, queue = { [start] = 0 }, Queue.new(start)
  for place in Queue.pop, queue do
    for _, neighbour in ipairs(roads[place] or {}) do
      if steps[neighbour] then goto continue end
      steps[neighbour] = steps[place] + 1
      queue:push(neighbour)
      ::continue::
    end
  end
  return steps
end

local steps = distances({ home = { "shop", "park" }; park = { 'lake' } }, "home")
print(("lake: %d\u{2026}"):format(steps.lake), -2 ^ 2 // 1, 0x1p4, 1 << 4 | 3, [[done]] .. "\n")
