-- Tells a grammar from the configuration files that share the `.cfg` extension.
local M = {}

local ARROWS = { '::=', '-->', '->', '→', '⟶', '−>' }
local MAX_LINES = 300

---@param line string
---@return boolean
local function has_arrow(line)
  return vim.iter(ARROWS):any(function(arrow)
    local at = line:find(arrow, 1, true)
    return at ~= nil and not line:sub(1, at - 1):find('[=|]')
  end)
end

--- `=` and `:` make rules only where bodies name heads, and have bars or terminators.
---@param lines string[]
---@return boolean
local function has_weak_rules(lines)
  local heads, words, shaped = {}, {}, false
  for i, line in ipairs(lines) do
    local head, body = line:match('^%s*<?([%w_-]+)>?%s*[:=]+(.*)$')
    if not head and (lines[i + 1] or ''):match('^%s*[:=]') then
      head, body = line:match('^%s*([%w_-]+)%s*$'), ''
    end
    heads[head or ''] = true
    for word in (body or line):gmatch('[%w_-]+') do
      words[word] = true
    end
    shaped = shaped or line:find('%s|%s') ~= nil or line:find(';%s*$') ~= nil
  end
  return shaped and vim.iter(pairs(words)):any(function(word)
    return heads[word] == true
  end)
end

---@param buffer integer
---@return boolean
function M.is_grammar(buffer)
  local lines, rules, others = {}, 0, 0
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, MAX_LINES, false)) do
    line = line:sub(1, 1000)
    if line:match('^%s*%%%s?start%s') or line:match('^%s*%%notation%s') or line:match('^# sentential:') then
      return true
    elseif rules == 0 and line:match('^%[[^%]]+%]%s*$') then
      return false
    elseif line:match('%S') and not line:match('^%s*[#%%/]') and not line:match('^%s*;%s*%S') then
      lines[#lines + 1] = line
      if has_arrow(line) then
        rules = rules + 1
      elseif not line:match('^[%s|]') then
        others = others + 1
      end
    end
  end
  return (rules > 0 and rules >= others) or has_weak_rules(lines)
end

return M
