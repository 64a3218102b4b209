# A Shopify store, fed by the custom pixel that `gtmctl pixel` writes. See docs/shopify.md.
base: [gtmctl:consent-mode, gtmctl:ga4-ecommerce, gtmctl:google-ads]
contract: shopify/contract.yaml

variables:
  - name: DLV - customer_type
    type: dataLayer
    folder: Ecommerce
    parameter: { name: customer_type, dataLayerVersion: 2 }
  - name: DLV - click_ids.gclid
    type: dataLayer
    folder: Ecommerce
    parameter: { name: click_ids.gclid, dataLayerVersion: 2 }
  - name: DLV - click_ids.gbraid
    type: dataLayer
    folder: Ecommerce
    parameter: { name: click_ids.gbraid, dataLayerVersion: 2 }
  - name: DLV - click_ids.wbraid
    type: dataLayer
    folder: Ecommerce
    parameter: { name: click_ids.wbraid, dataLayerVersion: 2 }

tags:
  - name: Google tag
    parameter:
      # Or its automatic events, such as user_engagement, would name the pixel's sandbox as the page.
      eventSettingsVariable: '{{GA4 - event settings}}'
  - name: GA4 - purchase
    parameter:
      eventSettingsTable:
        customer_type: '{{DLV - customer_type}}'
        # For matching orders to ad clicks in BigQuery or a server container.
        ads_gclid: '{{DLV - click_ids.gclid}}'
        ads_gbraid: '{{DLV - click_ids.gbraid}}'
        ads_wbraid: '{{DLV - click_ids.wbraid}}'

variants:
  googleLoader:
    googleTag:
    destination:
      tags:
        # A destination tag is not known to take an event settings variable.
        - name: Google tag
          parameter:
            eventSettingsVariable: null
            configSettingsTable:
              page_location: '{{DLV - page_location}}'
              page_referrer: '{{DLV - page_referrer}}'
              page_title: '{{DLV - page_title}}'
