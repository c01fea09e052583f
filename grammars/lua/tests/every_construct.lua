#!/usr/bin/env lua
-- A line comment. [[ This opens nothing.
--[ Nor does this.
--[[ A long
     comment ]] local after_comment = 1
--[==[ holds ]] and ]=] and ]===] ]==]
global<const> *
global function count(...rest) return rest.n end
local numbers = { 3, 3., .5, 3.0e-2, 1E4, 0xff, 0XA.8p1, 0x.1P-4 }
local strings = { 'a"', "b'\"\\\n\065\x41\u{20AC}\z
                  c", "line\
break", [[
long]], [=[]]]=], [[a]b]], "é" }
local constant <const>, closed <close> = 1, nil

local function sum(first, ...)
  local total = first
  for _, value in ipairs { ... } do total = total + value end
  return total, select('#', ...);
end

local object = { field = 1; [2] = "two", sum, nested = {}, }
function object.nested.call() end
function object:method(a, b) return self end
object.field, object[2] = -2 ^ -3 // 1 % 2, not #strings == 0 or 1 .. 2 .. "3" and ~1 | 2 ~ 3 & 4 << 5 >> 6
object:method "text":method { 1 }:method [[long]]
;(function(...) return end)()

for index = 10, 1, -1 do
  if index < 2 then break elseif index <= 3 then goto continue elseif index ~= 4 then else end
  ::continue::
end
while false do end
repeat local done = 1 >= 0 and 2 > 1 until done
do return end
