# Publishes the playground on GitHub Pages, whose source must be set to GitHub Actions.
# It has never been run.
name: Playground

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

concurrency: pages

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: sudo apt-get update && sudo apt-get install --yes clang llvm
      - run: rustup toolchain install 1.95 --profile minimal --component rust-src && rustup default 1.95
      - run: cargo xtask playground
      - uses: actions/upload-pages-artifact@v5
        with:
          path: target/playground

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    steps:
      - id: publish
        uses: actions/deploy-pages@v5
