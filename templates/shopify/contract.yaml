# What pixel.js pushes, and the two events that the container raises by itself.
formatVersion: 1

common:
  properties:
    page_location:
      type: string
      pattern: '^https?://'
      not: { pattern: '/(wpm|web-pixels)@' }
      description: The address of the shop's page, never that of the pixel's sandbox.
    page_referrer: { type: string }
    page_title: { type: string }

forbidden:
  [email, phone, phone_number, first_name, last_name, firstName, lastName, address, address1, zip]

events:
  page_view:
    version: 1
    description: A page or a checkout step was shown.
    schema: { required: [page_location] }
  search:
    version: 1
    description: The visitor searched the shop.
    schema:
      required: [search_term]
      properties:
        search_term: { type: string }
  view_item_list:
    version: 1
    description: A collection was shown.
    schema:
      required: [ecommerce]
      properties:
        ecommerce:
          type: object
          required: [items]
          properties:
            currency: { $ref: '#/$defs/currency' }
            item_list_id: { type: string }
            item_list_name: { type: string }
            items: { $ref: '#/$defs/items' }
  view_item:
    version: 1
    description: A product was shown.
    schema: { $ref: '#/$defs/basket' }
  add_to_cart:
    version: 1
    description: A product was added to the cart.
    schema: { $ref: '#/$defs/basket' }
  remove_from_cart:
    version: 1
    description: A product was removed from the cart.
    schema: { $ref: '#/$defs/basket' }
  view_cart:
    version: 1
    description: The cart page was shown, with something in the cart.
    schema: { $ref: '#/$defs/basket' }
  begin_checkout:
    version: 1
    description: The checkout was entered.
    schema: { $ref: '#/$defs/basket' }
  add_shipping_info:
    version: 1
    description: A shipping rate was chosen.
    schema:
      allOf: [{ $ref: '#/$defs/basket' }]
      properties:
        ecommerce:
          properties:
            shipping_tier: { type: string }
  add_payment_info:
    version: 1
    description: Payment details were submitted.
    schema:
      allOf: [{ $ref: '#/$defs/basket' }]
      properties:
        ecommerce:
          properties:
            payment_type: { type: string }
  purchase:
    version: 1
    description: An order was placed.
    schema:
      allOf: [{ $ref: '#/$defs/basket' }]
      properties:
        ecommerce:
          required: [transaction_id]
          properties:
            transaction_id: { type: string, minLength: 1, description: Shopify's order id. }
            tax: { type: number, minimum: 0 }
            shipping: { type: number, minimum: 0 }
        customer_type: { enum: [new, returning] }
        click_ids:
          type: object
          description: The last Google Ads click. Empty without consent for ad_user_data.
          properties:
            gclid: { type: string }
            gbraid: { type: string }
            wbraid: { type: string }
        user_data:
          type: object
          description: For enhanced conversions, if they are on and there is consent for ad_user_data.
          additionalProperties: false
          properties:
            sha256_email_address: { type: string, pattern: '^[0-9a-f]{64}$' }
            sha256_phone_number: { type: string, pattern: '^[0-9a-f]{64}$' }
  consent_update:
    version: 1
    description: The consent state changed.
    schema: { $ref: '#/$defs/choice' }
  consent_decision:
    version: 1
    description: The visitor made a choice. It follows consent_update, so the choice is in force.
    schema: { $ref: '#/$defs/choice' }
  page_view_after_consent:
    version: 1
    description: Raised by the container when analytics_storage is granted after a page view.
  ads_after_consent:
    version: 1
    description: Raised by the container when ad_storage is granted after the page loaded.

$defs:
  currency: { type: string, pattern: '^[A-Z]{3}$' }
  items:
    type: array
    minItems: 1
    maxItems: 200
    items:
      type: object
      anyOf: [{ required: [item_id] }, { required: [item_name] }]
      properties:
        item_id: { type: string, description: 'The SKU, else the id of the variant.' }
        item_name: { type: string }
        item_brand: { type: string }
        item_category: { type: string }
        item_variant: { type: string }
        price: { type: number, minimum: 0, description: 'Of one unit, after its discount.' }
        discount: { type: number, minimum: 0 }
        quantity: { type: integer, minimum: 0 }
        index: { type: integer, minimum: 0 }
  basket:
    required: [ecommerce]
    properties:
      ecommerce:
        type: object
        required: [currency, value, items]
        properties:
          currency: { $ref: '#/$defs/currency' }
          value: { type: number, minimum: 0, description: After discounts and before shipping. }
          coupon: { type: string }
          items: { $ref: '#/$defs/items' }
  state: { enum: [granted, denied] }
  choice:
    required: [consent]
    properties:
      consent:
        type: object
        additionalProperties: false
        properties:
          analytics_storage: { $ref: '#/$defs/state' }
          ad_storage: { $ref: '#/$defs/state' }
          ad_user_data: { $ref: '#/$defs/state' }
          ad_personalization: { $ref: '#/$defs/state' }
          functionality_storage: { $ref: '#/$defs/state' }
          personalization_storage: { $ref: '#/$defs/state' }
