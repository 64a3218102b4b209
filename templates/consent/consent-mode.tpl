___INFO___

{
  "type": "TAG",
  "id": "cvt_temp_public_id",
  "version": 1,
  "securityGroups": [],
  "displayName": "Consent Mode",
  "brand": {
    "id": "brand_dummy",
    "displayName": ""
  },
  "description": "Sets the defaults of Consent Mode v2, and applies the visitor's choice.",
  "containerContexts": [
    "WEB"
  ]
}


___TEMPLATE_PARAMETERS___

[
  {
    "type": "SELECT",
    "name": "command",
    "displayName": "Command",
    "macrosInSelect": false,
    "selectItems": [
      {
        "value": "default",
        "displayValue": "default"
      },
      {
        "value": "update",
        "displayValue": "update"
      }
    ],
    "simpleValueType": true
  },
  {
    "type": "TEXT",
    "name": "regions",
    "displayName": "Regions that start as denied",
    "simpleValueType": true,
    "help": "ISO 3166-2 codes such as DE or US-CA, separated by commas.",
    "enablingConditions": [
      {
        "paramName": "command",
        "paramValue": "default",
        "type": "EQUALS"
      }
    ]
  },
  {
    "type": "SELECT",
    "name": "elsewhere",
    "displayName": "Default everywhere else",
    "macrosInSelect": false,
    "selectItems": [
      {
        "value": "denied",
        "displayValue": "denied"
      },
      {
        "value": "granted",
        "displayValue": "granted"
      }
    ],
    "simpleValueType": true,
    "defaultValue": "denied",
    "enablingConditions": [
      {
        "paramName": "command",
        "paramValue": "default",
        "type": "EQUALS"
      }
    ]
  },
  {
    "type": "TEXT",
    "name": "waitForUpdate",
    "displayName": "Wait for an update",
    "simpleValueType": true,
    "defaultValue": 500,
    "valueUnit": "milliseconds",
    "valueValidators": [
      {
        "type": "NON_NEGATIVE_NUMBER"
      }
    ],
    "enablingConditions": [
      {
        "paramName": "command",
        "paramValue": "default",
        "type": "EQUALS"
      }
    ]
  },
  {
    "type": "CHECKBOX",
    "name": "skipAdsDataRedaction",
    "checkboxText": "Do not redact ad click ids while ad_storage is denied",
    "simpleValueType": true,
    "enablingConditions": [
      {
        "paramName": "command",
        "paramValue": "default",
        "type": "EQUALS"
      }
    ]
  },
  {
    "type": "CHECKBOX",
    "name": "urlPassthrough",
    "checkboxText": "Pass ad click ids through links while storage is denied",
    "simpleValueType": true,
    "enablingConditions": [
      {
        "paramName": "command",
        "paramValue": "default",
        "type": "EQUALS"
      }
    ]
  },
  {
    "type": "TEXT",
    "name": "choice",
    "displayName": "The visitor's choice",
    "simpleValueType": true,
    "help": "A variable that gives an object of consent types, each granted or denied."
  }
]


___SANDBOXED_JS_FOR_WEB_TEMPLATE___

const getType = require('getType');
const gtagSet = require('gtagSet');
const makeInteger = require('makeInteger');
const setDefaultConsentState = require('setDefaultConsentState');
const updateConsentState = require('updateConsentState');

// security_storage is left unset, which GTM takes as granted.
const TYPES = [
  'ad_storage',
  'ad_user_data',
  'ad_personalization',
  'analytics_storage',
  'functionality_storage',
  'personalization_storage'
];

// Whatever is not a clear yes is a no.
const stateOf = (value) => (value === 'granted' || value === true ? 'granted' : 'denied');

const setDefault = (state, regions) => {
  const settings = {};
  TYPES.forEach((type) => {
    settings[type] = state;
  });
  const wait = makeInteger(data.waitForUpdate);
  if (wait > 0) settings.wait_for_update = wait;
  if (regions) settings.region = regions;
  setDefaultConsentState(settings);
};

if (data.command === 'default') {
  const regions = (data.regions || '')
    .split(',')
    .map((region) => region.trim().toUpperCase())
    .filter((region) => region !== '');
  gtagSet('ads_data_redaction', !data.skipAdsDataRedaction);
  if (data.urlPassthrough) gtagSet('url_passthrough', true);
  if (regions.length > 0) setDefault('denied', regions);
  setDefault(stateOf(data.elsewhere));
}

// With the defaults too: a choice that is already known then holds from the first tag on.
const choice = getType(data.choice) === 'object' ? data.choice : {};
const chosen = TYPES.filter((type) => choice[type] !== undefined);
const update = {};
chosen.forEach((type) => {
  update[type] = stateOf(choice[type]);
});
if (chosen.length > 0) updateConsentState(update);

if (chosen.length > 0 || data.command === 'default') data.gtmOnSuccess();
else data.gtmOnFailure();


___WEB_PERMISSIONS___

[
  {
    "instance": {
      "key": {
        "publicId": "access_consent",
        "versionId": "1"
      },
      "param": [
        {
          "key": "consentTypes",
          "value": {
            "type": 2,
            "listItem": [
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "consentType"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "ad_storage"
                  },
                  {
                    "type": 8,
                    "boolean": false
                  },
                  {
                    "type": 8,
                    "boolean": true
                  }
                ]
              },
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "consentType"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "ad_user_data"
                  },
                  {
                    "type": 8,
                    "boolean": false
                  },
                  {
                    "type": 8,
                    "boolean": true
                  }
                ]
              },
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "consentType"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "ad_personalization"
                  },
                  {
                    "type": 8,
                    "boolean": false
                  },
                  {
                    "type": 8,
                    "boolean": true
                  }
                ]
              },
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "consentType"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "analytics_storage"
                  },
                  {
                    "type": 8,
                    "boolean": false
                  },
                  {
                    "type": 8,
                    "boolean": true
                  }
                ]
              },
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "consentType"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "functionality_storage"
                  },
                  {
                    "type": 8,
                    "boolean": false
                  },
                  {
                    "type": 8,
                    "boolean": true
                  }
                ]
              },
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "consentType"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "personalization_storage"
                  },
                  {
                    "type": 8,
                    "boolean": false
                  },
                  {
                    "type": 8,
                    "boolean": true
                  }
                ]
              }
            ]
          }
        }
      ]
    },
    "clientAnnotations": {
      "isEditedByUser": true
    },
    "isRequired": true
  },
  {
    "instance": {
      "key": {
        "publicId": "write_data_layer",
        "versionId": "1"
      },
      "param": [
        {
          "key": "keyPatterns",
          "value": {
            "type": 2,
            "listItem": [
              {
                "type": 1,
                "string": "ads_data_redaction"
              },
              {
                "type": 1,
                "string": "url_passthrough"
              }
            ]
          }
        }
      ]
    },
    "clientAnnotations": {
      "isEditedByUser": true
    },
    "isRequired": true
  }
]


___TESTS___

scenarios:
- name: Denies in the listed regions and sets the default for the rest
  code: |-
    runCode({command: 'default', regions: 'de, US-CA,', elsewhere: 'granted', waitForUpdate: '500'});

    const regional = all('denied');
    regional.region = ['DE', 'US-CA'];
    assertApi('setDefaultConsentState').wasCalledWith(regional);
    assertApi('setDefaultConsentState').wasCalledWith(all('granted'));
    assertApi('gtagSet').wasCalledWith('ads_data_redaction', true);
    assertApi('gtagSet').wasNotCalledWith('url_passthrough', true);
    assertApi('updateConsentState').wasNotCalled();
    assertApi('gtmOnSuccess').wasCalled();
- name: Passes click ids through links and leaves them unredacted when told to
  code: |-
    runCode({command: 'default', skipAdsDataRedaction: true, urlPassthrough: true});

    assertApi('gtagSet').wasCalledWith('ads_data_redaction', false);
    assertApi('gtagSet').wasCalledWith('url_passthrough', true);
- name: Denies everywhere when the default is misspelt
  code: |-
    runCode({command: 'default', regions: '', elsewhere: 'grant', waitForUpdate: 500});

    assertApi('setDefaultConsentState').wasCalledWith(all('denied'));
- name: Applies a stored choice with the defaults
  code: |-
    runCode({command: 'default', choice: {analytics_storage: 'granted'}});

    assertApi('updateConsentState').wasCalledWith({analytics_storage: 'granted'});
- name: Updates only the known types that the choice names
  code: |-
    runCode({command: 'update', choice: {ad_storage: true, ad_user_data: 'yes', other: 'granted'}});

    assertApi('updateConsentState').wasCalledWith({ad_storage: 'granted', ad_user_data: 'denied'});
    assertApi('setDefaultConsentState').wasNotCalled();
    assertApi('gtmOnSuccess').wasCalled();
- name: Fails on an update that holds no choice
  code: |-
    runCode({command: 'update', choice: 'unknown'});

    assertApi('updateConsentState').wasNotCalled();
    assertApi('gtmOnFailure').wasCalled();
setup: |-
  const all = (state) => ({
    ad_storage: state,
    ad_user_data: state,
    ad_personalization: state,
    analytics_storage: state,
    functionality_storage: state,
    personalization_storage: state,
    wait_for_update: 500
  });


___NOTES___

Part of the gtmctl:consent-mode base.
