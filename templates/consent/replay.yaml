# Shared by the bases whose tags must make up for a refusal once consent is granted.
templates:
  - name: Consent Replay
    file: consent-replay.tpl
    exempt: { unused-template: Advanced consent mode leaves it to tags of your own }
