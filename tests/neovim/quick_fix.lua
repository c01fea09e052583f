-- Opens a broken file, sees the error, applies the quick fix and sees the error go.
-- Then types a second slip, which tests incremental sync, and mends that too.

local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 10), 'timed out waiting for ' .. what)
end

local function wait_for_errors(count)
  wait_for(count .. ' errors', function() return #vim.diagnostic.get(0) == count end)
end

local function line(number)
  return vim.fn.getline(number)
end

-- Stands in for the user, who takes the first entry of the menu.
vim.ui.select = function(items, _, choose) choose(items[1], 1) end

local function mend(number, fixed)
  wait_for_errors(1)
  local found = vim.diagnostic.get(0)[1]
  assert(found.message:find('expected `;`', 1, true), found.message)
  assert(found.lnum + 1 == number and found.col == #line(number), vim.inspect(found))
  vim.api.nvim_win_set_cursor(0, { number, 0 })
  vim.lsp.buf.code_action()
  wait_for_errors(0)
  assert(line(number) == fixed, line(number))
end

-- Bytes, UTF-16 units and characters all give different columns on the second line.
vim.fn.writefile({ 'char *greet(void) {', '    return "é𝄞"', '}' }, 'broken.c')
vim.cmd('edit broken.c')
local status
local client = vim.lsp.start_client({
  name = 'lrmend',
  cmd = { vim.env.LRMEND, 'lsp' },
  on_exit = function(code) status = code end,
})
vim.lsp.buf_attach_client(0, client)

mend(2, '    return "é𝄞";')
vim.cmd('normal! Goint answer = 42')
mend(4, 'int answer = 42;')

vim.lsp.stop_client(client)
wait_for('the server to exit', function() return status ~= nil end)
assert(status == 0, 'the server exited with ' .. status)
io.stdout:write('neovim: ok\n')
vim.cmd('qall!')
