container: GTM-AAAAAAA
tags:
  - name: Pixel new
    type: html
    firingTriggers: [All Pages]
    consent: notNeeded
    parameter: { html: '<i>new</i>' }
  - name: Pixel
    type: html
    firingTriggers: [All Pages]
    consent: notNeeded
    parameter: { html: '<i>old</i>' }
