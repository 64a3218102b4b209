container: GTM-REPLACEME # the id at the top of your container in GTM
name: Website
rules: rules.yaml

owner: OWNER # no other definition of this container may have the same
prune: owned # what this definition deployed, and no longer names, is deleted
onDrift: refuse # a deploy stops rather than undo an edit made in GTM

values:
  measurementId: G-XXXXXXXXXX # in Google Analytics: Admin, Data streams

variables:
  - name: DLV - method
    type: dataLayer
    parameter: { name: method, dataLayerVersion: 2 }

triggers:
  - name: CE - sign_up
    type: customEvent
    event: sign_up

# GTM takes a consent type that nothing has set for granted. Your consent banner must set a default.
tags:
  - name: GA4 - Google tag
    type: googleTag
    firingTriggers: [All Pages]
    consent: [analytics_storage]
    parameter:
      tagId: ${measurementId}

  - name: GA4 - sign_up
    type: ga4Event
    firingTriggers: [CE - sign_up]
    consent: [analytics_storage]
    parameter:
      eventName: sign_up
      measurementIdOverride: ${measurementId}
      eventSettingsTable:
        method: '{{DLV - method}}'
