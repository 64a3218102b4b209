___INFO___

{
  "type": "TAG",
  "id": "cvt_temp_public_id",
  "version": 1,
  "securityGroups": [],
  "displayName": "Consent Replay",
  "brand": {
    "id": "brand_dummy",
    "displayName": ""
  },
  "description": "GTM does not retry a tag that it refused. If consent is denied now, this raises an event once it is granted.",
  "containerContexts": [
    "WEB"
  ]
}


___TEMPLATE_PARAMETERS___

[
  {
    "type": "SELECT",
    "name": "consentType",
    "displayName": "Consent type",
    "macrosInSelect": false,
    "selectItems": [
      {
        "value": "analytics_storage",
        "displayValue": "analytics_storage"
      },
      {
        "value": "ad_storage",
        "displayValue": "ad_storage"
      }
    ],
    "simpleValueType": true
  },
  {
    "type": "TEXT",
    "name": "eventName",
    "displayName": "Event to raise",
    "simpleValueType": true,
    "valueValidators": [
      {
        "type": "NON_EMPTY"
      }
    ]
  }
]


___SANDBOXED_JS_FOR_WEB_TEMPLATE___

const addConsentListener = require('addConsentListener');
const callLater = require('callLater');
const createQueue = require('createQueue');
const isConsentGranted = require('isConsentGranted');
const templateStorage = require('templateStorage');

// "Owed" means that the latest run met a refusal, and no event has made up for it yet.
const owed = 'owed ' + data.eventName;
const listening = 'listening ' + data.eventName;

const replay = () => {
  if (!templateStorage.getItem(owed) || !isConsentGranted(data.consentType)) return;
  templateStorage.setItem(owed, false);
  // With a timeout, a tag that hangs does not cost the monitor this event.
  createQueue('dataLayer')({event: data.eventName, eventTimeout: 2000});
};

const isRefused = !isConsentGranted(data.consentType);
templateStorage.setItem(owed, isRefused);
if (isRefused && !templateStorage.getItem(listening)) {
  templateStorage.setItem(listening, true);
  // Later, so that a page view which is queued behind the grant can cancel the replay.
  addConsentListener(data.consentType, () => callLater(replay));
}

data.gtmOnSuccess();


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
                    "string": "analytics_storage"
                  },
                  {
                    "type": 8,
                    "boolean": true
                  },
                  {
                    "type": 8,
                    "boolean": false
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
                    "string": "ad_storage"
                  },
                  {
                    "type": 8,
                    "boolean": true
                  },
                  {
                    "type": 8,
                    "boolean": false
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
        "publicId": "access_globals",
        "versionId": "1"
      },
      "param": [
        {
          "key": "keys",
          "value": {
            "type": 2,
            "listItem": [
              {
                "type": 3,
                "mapKey": [
                  {
                    "type": 1,
                    "string": "key"
                  },
                  {
                    "type": 1,
                    "string": "read"
                  },
                  {
                    "type": 1,
                    "string": "write"
                  },
                  {
                    "type": 1,
                    "string": "execute"
                  }
                ],
                "mapValue": [
                  {
                    "type": 1,
                    "string": "dataLayer"
                  },
                  {
                    "type": 8,
                    "boolean": true
                  },
                  {
                    "type": 8,
                    "boolean": true
                  },
                  {
                    "type": 8,
                    "boolean": false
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
        "publicId": "access_template_storage",
        "versionId": "1"
      },
      "param": []
    },
    "isRequired": true
  }
]


___TESTS___

scenarios:
- name: Raises nothing when consent is already granted
  code: |-
    granted = true;
    run();
    choose(false);
    choose(true);
    settle();

    assertThat(pushes).isEmpty();
    assertApi('gtmOnSuccess').wasCalled();
- name: Raises one event after the grant however often it was refused
  code: |-
    run();
    run();
    assertThat(pushes).isEmpty();
    choose(true);
    settle();
    choose(false);
    choose(true);
    settle();

    assertThat(pushes).isEqualTo([{event: 'late', eventTimeout: 2000}]);
- name: Raises nothing when a newer run had consent
  code: |-
    run();
    choose(true);
    run();
    settle();

    assertThat(pushes).isEmpty();
- name: Keeps waiting when the grant is withdrawn at once
  code: |-
    run();
    choose(true);
    choose(false);
    settle();
    assertThat(pushes).isEmpty();
    choose(true);
    settle();

    assertThat(pushes).hasLength(1);
setup: |-
  const pushes = [];
  const listeners = [];
  const tasks = [];
  let granted = false;

  require('templateStorage').clear();
  mock('isConsentGranted', () => granted);
  mock('addConsentListener', (type, listener) => { listeners.push(listener); });
  mock('callLater', (task) => { tasks.push(task); });
  mock('createQueue', () => (message) => { pushes.push(message); });

  const run = () => runCode({consentType: 'analytics_storage', eventName: 'late'});
  const choose = (state) => {
    granted = state;
    listeners.forEach((listener) => listener('analytics_storage', state));
  };
  const settle = () => tasks.splice(0, tasks.length).forEach((task) => task());


___NOTES___

Part of the gtmctl:ga4-ecommerce and gtmctl:google-ads bases.
