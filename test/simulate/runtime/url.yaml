container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: URL, type: url, parameter: { component: URL, customUrlSource: "{{x}}" } }
  - { name: PROTOCOL, type: url, parameter: { component: PROTOCOL, customUrlSource: "{{x}}" } }
  - { name: HOST, type: url, parameter: { component: HOST, customUrlSource: "{{x}}" } }
  - { name: PORT, type: url, parameter: { component: PORT, customUrlSource: "{{x}}" } }
  - { name: PATH, type: url, parameter: { component: PATH, customUrlSource: "{{x}}" } }
  - { name: EXTENSION, type: url, parameter: { component: EXTENSION, customUrlSource: "{{x}}" } }
  - { name: QUERY, type: url, parameter: { component: QUERY, customUrlSource: "{{x}}" } }
  - { name: FRAGMENT, type: url, parameter: { component: FRAGMENT, customUrlSource: "{{x}}" } }
  - { name: k, type: url, parameter: { component: QUERY, queryKey: k, customUrlSource: "{{x}}" } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", URL: "{{URL}}", PROTOCOL: "{{PROTOCOL}}", HOST: "{{HOST}}", PORT: "{{PORT}}", PATH: "{{PATH}}", EXTENSION: "{{EXTENSION}}", QUERY: "{{QUERY}}", FRAGMENT: "{{FRAGMENT}}", k: "{{k}}" } } }
