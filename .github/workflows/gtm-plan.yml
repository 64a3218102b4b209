name: GTM plan

# No `paths` filter: a required check that does not run would block the merge.
on:
  pull_request:
  merge_group:

permissions: {}

# A newer push replaces this run, so an older plan cannot overwrite the comment.
concurrency:
  group: gtm-plan-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: true

jobs:
  plan:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # for workload identity
      pull-requests: write # for the comment
    env:
      CONFIGURED: ${{ vars.GTM_WORKLOAD_IDENTITY_PROVIDER != '' || secrets.GTM_SERVICE_ACCOUNT_KEY != '' }}
      # Forks and Dependabot get neither secrets nor an identity token. What is in the merge queue was approved.
      TRUSTED: ${{ (github.event_name == 'merge_group' || github.event.pull_request.head.repo.full_name == github.repository) && github.actor != 'dependabot[bot]' }}
    steps:
      - name: Say that the repository is not configured
        if: env.CONFIGURED != 'true'
        run: echo "::notice::With no Google credentials, this compares with the base branch, not with GTM. Set the variables GTM_WORKLOAD_IDENTITY_PROVIDER and GTM_SERVICE_ACCOUNT, or the secret GTM_SERVICE_ACCOUNT_KEY."
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
          # The base, to compare with. In a queue it can be further back.
          fetch-depth: ${{ github.event_name == 'merge_group' && '0' || '2' }}
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          package-manager-cache: false
      - uses: google-github-actions/auth@v3
        if: env.CONFIGURED == 'true' && env.TRUSTED == 'true'
        with:
          workload_identity_provider: ${{ vars.GTM_WORKLOAD_IDENTITY_PROVIDER }}
          service_account: ${{ vars.GTM_SERVICE_ACCOUNT }}
          credentials_json: ${{ secrets.GTM_SERVICE_ACCOUNT_KEY }}
      # For each ${env:NAME} in a definition, give this step an `env` with NAME from your secrets.
      - uses: ./
        with:
          command: plan
          # A pull request is checked out merged into its base, which is then the first parent.
          flags: --changed-since ${{ github.event.merge_group.base_sha || 'HEAD^1' }}
