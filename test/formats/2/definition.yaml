container: GTM-AAAAAAA
owner: shop
prune: owned
onDrift: refuse
baseline: baseline.yaml
variables:
  - { name: Key, type: constant, parameter: { value: '${env:KEY}' } }
tags:
  - name: Chat
    type: html
    firingTriggers: [All Pages]
    parameter: { html: '<p data-key="{{Key}}">fourth</p>' }
  - name: Survey
    type: html
    firingTriggers: [All Pages]
    consent: notNeeded
    parameter: { html: <p>survey</p> }
