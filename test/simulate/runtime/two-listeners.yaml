containers:
  - id: GTM-AAAAAAA
    triggers:
      - { name: l, type: linkClick }
      - { name: e, type: customEvent, event: e }
      - { name: g, type: triggerGroup, parameter: { triggerIds: [ e, l ] } }
    tags:
      - { name: A, type: ga4Event, firingTriggers: [ l ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}" } } }
      - { name: G, type: ga4Event, firingTriggers: [ g ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}" } }, consent: [ ad_storage ] }
  - id: GTM-AAAAAAB
    triggers:
      - { name: any, type: customEvent, event: { matchRegex: Click|Group|init } }
      - { name: l, type: linkClick }
    tags:
      - { name: B, type: ga4Event, firingTriggers: [ any ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}" } }, consent: [ ad_storage ] }
      - { name: Bl, type: ga4Event, firingTriggers: [ l ], parameter: { eventName: e, measurementIdOverride: G-A } }
