-- Neovim starts `monc lsp`, unless g:monc_lsp is 0.
local is_wanted = vim.g.monc_lsp ~= 0 and vim.g.monc_lsp ~= false
if not is_wanted or vim.fn.executable("monc") == 0 then
  return
end

local directory = vim.fn.expand("%:p:h")
local repository = vim.fn.finddir(".git", vim.fn.escape(directory, " ,") .. ";")
local root = repository == "" and directory or vim.fn.fnamemodify(repository, ":p:h:h")
local config = { name = "monc", cmd = { "monc", "lsp" }, root_dir = root }

vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
if vim.lsp.start then
  vim.api.nvim_set_hl(0, "@lsp.mod.protected.monc", { italic = true, default = true })
  vim.lsp.start(config)
  return
end

-- Before Neovim 0.8, sharing a server between buffers was left to the caller.
for _, client in ipairs(vim.lsp.get_active_clients()) do
  if client.name == config.name and client.config.root_dir == root then
    vim.lsp.buf_attach_client(0, client.id)
    return
  end
end
vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
