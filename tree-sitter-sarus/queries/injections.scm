((metadata_text) @injection.content
  (#set! injection.language "toml"))
