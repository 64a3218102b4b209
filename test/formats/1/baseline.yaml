# Accepted findings: they fail nothing, and a new one does.
# After you fix some, run `gtmctl validate --update-baseline`.
formatVersion: 1
findings:
  - { rule: consent-missing, entity: "tag:Chat", field: consent }
