name: GTM rollback
run-name: Roll back ${{ inputs.container || inputs.commit }}

on:
  workflow_dispatch:
    inputs:
      container:
        description: The container's id, as GTM-XXXXXXX. Separate several with commas. Optional with a commit
        type: string
      version:
        description: The version to go back to. Leave it empty for the one that was live before
        type: string
      from-version:
        description: Refuse unless this version is live
        type: string
      commit:
        description: Roll back only the containers whose live version came from this commit
        type: string

permissions: {}

jobs:
  # In no concurrency group: there it would wait behind a deploy, or give way to the next one.
  rollback:
    runs-on: ubuntu-latest
    environment: gtm
    permissions:
      contents: read
      id-token: write # for workload identity
    env:
      CONFIGURED: ${{ vars.GTM_WORKLOAD_IDENTITY_PROVIDER != '' || secrets.GTM_SERVICE_ACCOUNT_KEY != '' }}
    steps:
      - name: Fail if the repository is not configured
        if: env.CONFIGURED != 'true'
        run: |
          echo "::error::Nothing was rolled back. Set the variables GTM_WORKLOAD_IDENTITY_PROVIDER and GTM_SERVICE_ACCOUNT, or the secret GTM_SERVICE_ACCOUNT_KEY."
          exit 1
      - uses: actions/checkout@v6
        if: env.CONFIGURED == 'true'
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        if: env.CONFIGURED == 'true'
        with:
          node-version: 22
          package-manager-cache: false
      - uses: google-github-actions/auth@v3
        if: env.CONFIGURED == 'true'
        with:
          workload_identity_provider: ${{ vars.GTM_WORKLOAD_IDENTITY_PROVIDER }}
          service_account: ${{ vars.GTM_SERVICE_ACCOUNT }}
          credentials_json: ${{ secrets.GTM_SERVICE_ACCOUNT_KEY }}
      - uses: ./
        if: env.CONFIGURED == 'true'
        with:
          command: rollback
          container: ${{ inputs.container }}
          version: ${{ inputs.version }}
          from-version: ${{ inputs.from-version }}
          commit: ${{ inputs.commit }}
