name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The package needs a glibc as new as the one it is built with, so that is Debian 12's.
          - { platform: linux, runner: ubuntu-24.04, container: "python:3.14-bookworm" }
          - { platform: windows, runner: windows-2025 }
          - { platform: macos, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v5
      - if: matrix.platform != 'linux'
        uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - if: matrix.platform == 'linux'
        run: sh .ci/setup linux
      - if: matrix.platform == 'windows'
        run: choco install nsis --no-progress --yes
      - name: Build and self-test
        run: python packaging/build_${{ matrix.platform }}.py
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist/*

  draft:
    if: startsWith(github.ref, 'refs/tags/')
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY" --title "$GITHUB_REF_NAME" --notes ""
        env:
          GH_TOKEN: ${{ github.token }}
