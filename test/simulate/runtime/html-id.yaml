container: GTM-AAAAAAA
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: S, type: html, parameter: { html: "<script>var g=google_tag_manager[{{Container ID}}];(window.n=(window.n||0)+1)%2?g.onHtmlFailure({{HTML ID}}):g.onHtmlSuccess({{HTML ID}});g.onHtmlSuccess({{HTML ID}})</script>" }, tagFiringOption: unlimited }
  - { name: A, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: { tagName: S, stopOnSetupFailure: true } }
  - { name: B, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: { tagName: S, stopOnSetupFailure: true } }
  - { name: C, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: { tagName: S, stopOnSetupFailure: true } }
