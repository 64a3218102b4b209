formatVersion: 1
common:
  properties: { page_type: { enum: [home, checkout] } }
forbidden: [email]
events:
  purchase:
    version: 2
    schema:
      required: [value]
      properties: { value: { $ref: '#/$defs/amount' } }
$defs:
  amount: { type: number, minimum: 0 }
