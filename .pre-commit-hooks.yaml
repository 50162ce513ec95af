- id: stelknop-check
  name: stelknop check
  description: Validates and proves the station files that a commit changes.
  entry: stelknop check
  language: python
  files: (^|/)stations/.*\.ya?ml$
  require_serial: true
