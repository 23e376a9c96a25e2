{
  "target_defaults": {
    "defines": ["NAPI_VERSION=8"],
    "cflags": ["-std=gnu11", "-fvisibility=hidden"],
    "xcode_settings": {"OTHER_CFLAGS": ["-std=gnu11", "-fvisibility=hidden"]}
  },
  "targets": [
    {
      "target_name": "grammar",
      "include_dirs": ["tree-sitter-sarus/src"],
      "sources": ["bindings/grammar/binding.c", "tree-sitter-sarus/src/parser.c", "tree-sitter-sarus/src/scanner.c"]
    },
    {
      "target_name": "launch",
      "sources": ["bindings/launch/launch.c"]
    },
    {
      "target_name": "host",
      "sources": ["bindings/host/addon.c", "bindings/host/library.c", "bindings/host/call.c", "bindings/host/stack.c"],
      "conditions": [["OS=='linux'", {"libraries": ["-ldl"]}]]
    }
  ]
}
