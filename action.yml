name: gtmctl
description: Plan, deploy and roll back Google Tag Manager containers from definitions in git

inputs:
  command:
    description: plan, deploy, rollback, drift or verify
    required: true
  config:
    description: A definition file, or a folder of them
    default: containers
  container:
    description: Ids or names, separated by commas or lines. Default is all; rollback needs it or a commit
    default: ''
  version:
    description: For rollback, the version to go back to. Default is the one that was live before
    default: ''
  from-version:
    description: For rollback, refuse unless this version is live
    default: ''
  commit:
    description: For rollback, only the containers whose live version came from this commit
    default: ''
  pull-request:
    description: For drift, "true" keeps a pull request with the edits that were made in GTM
    default: 'false'
  flags:
    description: More flags for gtmctl plan, apply, rollback, pull or verify, such as --allow-mass-delete
    default: ''

outputs:
  changed:
    description: '"true" if the plan has changes, or if the deploy or rollback made any; else "false"'
    value: ${{ steps.gtmctl.outputs.changed }}
  versions:
    description: A JSON object from each container's id to the version that is live after the step
    value: ${{ steps.gtmctl.outputs.versions }}

runs:
  using: composite
  steps:
    # The package comes built. A checkout of the repository does not.
    - name: Build gtmctl
      shell: bash
      working-directory: ${{ github.action_path }}
      run: test -f dist/action/main.js || node scripts/prepare.js
    - name: Run gtmctl
      id: gtmctl
      shell: bash
      env:
        GTMCTL_INPUT_COMMAND: ${{ inputs.command }}
        GTMCTL_INPUT_CONFIG: ${{ inputs.config }}
        GTMCTL_INPUT_CONTAINER: ${{ inputs.container }}
        GTMCTL_INPUT_VERSION: ${{ inputs.version }}
        GTMCTL_INPUT_FROM_VERSION: ${{ inputs.from-version }}
        GTMCTL_INPUT_COMMIT: ${{ inputs.commit }}
        GTMCTL_INPUT_PULL_REQUEST: ${{ inputs.pull-request }}
        GTMCTL_INPUT_FLAGS: ${{ inputs.flags }}
        GTMCTL_GITHUB_TOKEN: ${{ github.token }}
      # Without exec, the signal of a cancelled job would stop at the shell.
      run: exec node "$GITHUB_ACTION_PATH/dist/action/main.js"
