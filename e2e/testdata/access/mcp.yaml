# The MCP paths of the access matrix, as the params of tools/call. The names are
# those of graphql.yaml.

- name: diary_list
  rule: list own and shared
  query: '{"name": "diary_list"}'
  shows: $diary
- name: entry_get
  rule: read
  query: '{"name": "entry_get", "arguments": {"entry_id": $entry}}'
  shows: $text
- name: entry_list
  rule: read
  query: '{"name": "entry_list", "arguments": {"diary": $diary}}'
  shows: $text
- name: diary_search
  rule: search by default
  query: '{"name": "diary_search", "arguments": {"query": $text, "mode": "KEYWORD"}}'
  shows: $entry
- name: entry_create
  rule: write
  query: '{"name": "entry_create", "arguments": {"diary": $diary, "content": "One."}}'
- name: entry_update
  rule: manage
  query: '{"name": "entry_update", "arguments": {"entry_id": $entry, "title": "One"}}'
- name: diary_share_invite
  rule: invite
  query: '{"name": "diary_share_invite", "arguments": {"diary": $diary, "agent": $newcomer}}'
