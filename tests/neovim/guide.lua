-- Runs one set-up of docs/editors.md as it is written, on a project whose source needs its header.

local guide = table.concat(vim.fn.readfile(vim.env.GUIDE), '\n')
local set_ups = {}
for code in guide:gmatch('```lua\n(.-)```') do
  table.insert(set_ups, code)
end
assert(#set_ups == 3, 'the guide has set-ups for Neovim 0.11, for older versions, and for its parsers')
assert(loadstring(set_ups[tonumber(vim.env.SET_UP)]))()

for _, folder in ipairs({ '.git', 'include', 'src' }) do
  vim.fn.mkdir('project/' .. folder, 'p')
end
local loops = { '#define until(x) while (!(x))', 'int a = 1', 'int b;' }
vim.fn.writefile(loops, 'project/include/loops.h')
local source = { '#include <loops.h>', 'void f(int n) { do n--; until(n); }', 'int c = 1', 'int d;' }
vim.fn.writefile(source, 'project/src/a.c')

local function expect_one_error(file, line)
  vim.cmd('edit ' .. file)
  local has_errors = function() return #vim.diagnostic.get(0) > 0 end
  assert(vim.wait(30000, has_errors, 10), 'timed out waiting for the errors of ' .. file)
  local errors = vim.diagnostic.get(0)
  assert(#errors == 1 and errors[1].lnum + 1 == line, vim.inspect(errors))
end

expect_one_error('project/src/a.c', 3)
expect_one_error('project/include/loops.h', 2)
io.stdout:write('neovim: set-up ' .. vim.env.SET_UP .. ' ok\n')
vim.cmd('qall!')
