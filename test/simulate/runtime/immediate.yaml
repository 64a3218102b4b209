container: GTM-AAAAAAA
variables:
  - { name: f, type: customJavaScript, parameter: { javascript: "function(){return window.f}" } }
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
  - { name: i, type: customEvent, event: i }
tags:
  - { name: H, type: html, firingTriggers: [ e ], parameter: { html: "<script>window.f=1;dataLayer.push({event:'i',x:1});window.f=2;setTimeout(function(){dataLayer.push({event:'i',x:2},{x:3});window.f=google_tag_manager['GTM-AAAAAAA'].dataLayer.get('x');dataLayer.push({event:'i',eventCallback:function(){window.f='cb';dataLayer.push({event:'i'});window.f='no'}})},0)</script>" } }
  - { name: T, type: ga4Event, firingTriggers: [ i ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { f: "{{f}}", x: "{{x}}" } } }
