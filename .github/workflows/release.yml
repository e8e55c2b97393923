# Builds the binary and the VS Code package for each platform. A tag such as v0.1.0 also drafts a release with them.
# This workflow has not been run yet, and Causeway has been built only on Linux for x86-64.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The extension's script packages for the platform that it runs on, so each build is native.
        include:
          - { runner: ubuntu-22.04, platform: linux-x64 }
          - { runner: ubuntu-22.04-arm, platform: linux-arm64 }
          - { runner: macos-15-intel, platform: darwin-x64 }
          - { runner: macos-15, platform: darwin-arm64 }
          - { runner: windows-2022, platform: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    env:
      RUSTUP_TOOLCHAIN: "1.95"
      PLATFORM: ${{ matrix.platform }}
      BINARY: causeway${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Build
        run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
          cargo build --release --locked --bin causeway
      - name: Check an example
        run: target/release/causeway check examples/esterel/arbiter.strl
      - name: Compare the versions with the tag
        if: github.ref_type == 'tag'
        run: |
          test "$(target/release/causeway --version)" = "causeway ${GITHUB_REF_NAME#v}"
          test "$(node --print "require('./editors/vscode/package.json').version")" = "${GITHUB_REF_NAME#v}"
      - name: Package the extension
        working-directory: editors/vscode
        run: |
          npm ci --ignore-scripts
          CAUSEWAY_SERVER="../../target/release/$BINARY" npm run package
      - name: Gather the files
        run: |
          mkdir release "causeway-$PLATFORM"
          cp -R "target/release/$BINARY" README.md LICENSE docs examples "causeway-$PLATFORM"
          tar -czf "release/causeway-$PLATFORM.tar.gz" "causeway-$PLATFORM"
          cp editors/vscode/causeway.vsix "release/causeway-$PLATFORM.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: release
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum causeway-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes causeway-* SHA256SUMS
