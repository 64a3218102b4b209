formatVersion: 1
rules:
  unused-variable: off
  required-consent:
    severity: warning
    types: { ga4Event: [analytics_storage, ad_storage] }
  naming: { tags: '^GA4 - ' }
