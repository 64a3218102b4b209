container: GTM-AAAAAAA
tags:
  - name: Pixel
    type: html
    firingTriggers: [All Pages]
    consent: notNeeded
    renamedFrom: Pixel new
    parameter: { html: '<i>new</i>' }
