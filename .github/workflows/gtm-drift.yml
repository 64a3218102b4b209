name: GTM drift

on:
  schedule:
    - cron: '23 5 * * *'
  workflow_dispatch:

permissions: {}

jobs:
  drift:
    runs-on: ubuntu-latest
    concurrency: gtm-drift-${{ github.ref }}
    permissions:
      contents: write # for the pull request's branch
      pull-requests: write
      id-token: write # for workload identity
    env:
      CONFIGURED: ${{ vars.GTM_WORKLOAD_IDENTITY_PROVIDER != '' || secrets.GTM_SERVICE_ACCOUNT_KEY != '' }}
    steps:
      - name: Say that the repository is not configured
        if: env.CONFIGURED != 'true'
        run: echo "::notice::Nothing was checked. Set the variables GTM_WORKLOAD_IDENTITY_PROVIDER and GTM_SERVICE_ACCOUNT, or the secret GTM_SERVICE_ACCOUNT_KEY."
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
      # For each ${env:NAME} in a definition, give this step an `env` with NAME from your secrets.
      - uses: ./
        if: env.CONFIGURED == 'true'
        with:
          command: drift
          pull-request: true
