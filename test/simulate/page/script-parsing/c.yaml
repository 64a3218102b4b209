container: GTM-AAAAAAA
triggers:
  - { name: Ready, type: customEvent, event: ready }
  - { name: Old, type: customEvent, event: old }
tags:
  - {
      name: Attribute,
      type: html,
      firingTriggers: [All Pages],
      consent: notNeeded,
      parameter: { html: '<script data-sel="ul > li">dataLayer.push({event:"ready"})</script>' },
    }
  - {
      name: Old type,
      type: html,
      firingTriggers: [All Pages],
      consent: notNeeded,
      parameter:
        { html: '<script type="application/x-javascript">dataLayer.push({event:"old"})</script>' },
    }
  - {
      name: On ready,
      type: html,
      firingTriggers: [Ready],
      consent: notNeeded,
      parameter: { html: '<i></i>' },
    }
  - {
      name: On old,
      type: html,
      firingTriggers: [Old],
      consent: notNeeded,
      parameter: { html: '<i></i>' },
    }
