#!/usr/bin/env bash
# The packed package must work away from the checkout, where only its declared dependencies are.
set -euo pipefail
root="$(cd "$(dirname "$0")/../.." && pwd)"
folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$folder")
cd "$folder"
npm init --yes >/dev/null
npm install --silent ./whisperfield-*.tgz @types/node@20
npx whisperfield render gold-in-glass -o gold.png
npx whisperfield sweep cornea --vary frequency=100GHz:200GHz:3 --what calibratedCoupling -o cornea.csv

cat >user.mts <<'PROGRAM'
import { findModes, type SceneInput } from 'whisperfield';
import { readScene } from 'whisperfield/node';

const scene: SceneInput = readScene('sapphire-beam');
const frequency: number = findModes(scene, { order: 8 })[0].frequency;
if (Math.abs(frequency - 73.28e9) > 1e7) throw new Error(`TE 8 is at ${frequency} Hz.`);
PROGRAM
"$root/node_modules/.bin/tsc" --strict --module nodenext --target es2023 --types node user.mts
node user.mjs
