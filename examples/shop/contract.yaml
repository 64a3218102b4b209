events:
  consent_update: { version: 1, schema: {} }
  purchase:
    version: 1
    schema:
      required: [ecommerce]
      properties:
        ecommerce:
          required: [transaction_id, value, currency, items]
          properties: { value: { type: number } }
