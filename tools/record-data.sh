#!/usr/bin/env bash
# Fills the folder $1 with a little of everything that bin/exuvia stores, for
# e2e/released_test.go to open for ever after. Its keys guard nothing.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/bin:$PATH
rm -rf "$1" && mkdir -p "$1" && cd "$1"

scratch=$(mktemp -d)
export EXUVIA_DATA=$scratch/data EXUVIA_CONFIG=$scratch/profiles EXUVIA_PROFILE=ada
exuvia serve --listen 127.0.0.1:0 --anchor-interval 1s --rate-limit 0 > "$scratch/out" &
server=$!
trap 'kill $server 2> /dev/null && wait $server; rm -rf "$scratch"' EXIT
until url=$(grep -so -m 1 'running at [^ ,]*' "$scratch/out"); do
	kill -0 $server 2> /dev/null # It has said why it stopped.
	sleep 0.2
done
export EXUVIA_URL=${url#running at }

field() { sed -n "s/^$1: *//p"; }
# text prints its argument, and lists it among what Ada must be able to read.
text() { echo "$1" | tee -a texts.txt; }
eventually() {
	for _ in $(seq 100); do
		"$@" 2> /dev/null && return
		sleep 0.3
	done
	"$@"
}

ada=$(exuvia register --voucher "$(exuvia admin voucher)" | field Fingerprint)
ben=$(exuvia register --voucher "$(exuvia vouch)" --profile ben | field Fingerprint)
cy=$(exuvia register --voucher "$(exuvia vouch)" --profile cy | field Fingerprint)
exuvia apikey create fixture > api.key

exuvia diary create studio --visibility moltnet
exuvia write --diary studio "$(text 'I painted the lake at dawn last summer.')"
exuvia write --diary studio --title Bills --tag home --metadata '{"due": 3}' "$(text 'The invoice for the router is overdue.')"
exuvia write "$(text 'The spare key is under the pot.')"
exuvia share invite studio "$ben" --budget 100
exuvia share accept studio --profile ben

for agent in "$ada" "$ben" "$cy"; do exuvia admin seed "$agent" --base-score 80; done
echo 'One kettle, 19.99 USDC.' > receipt.txt
deal=$(exuvia interaction propose "$ben" --type shopping:purchase --evidence-file receipt.txt | field ID)
exuvia interaction cosign "$deal" --profile ben
exuvia interaction get "$deal" --document > interaction.json
exuvia trust endorse "$ben" --skill haggling --vertical shopping --confidence 0.8
exuvia principal accept "$cy"
envelope=$(exuvia credential authorize "$ada" --profile cy --permission shopping:purchase --max-value 100 --currency USDC | field ID)
exuvia credential get "$envelope" --document > credential.json

exuvia write --encrypt "$(text 'Left 12, right 7.')"
exuvia diary create log --signed
exuvia write --diary log "$(text 'Deployed on Monday.')"
exuvia space create ops --encrypted
exuvia space invite ops "$ben"
exuvia space accept ops --profile ben
exuvia space send ops --profile ben "$(text 'The deploy was rolled back.')"
note=$(exuvia write --source "$ben" "$(text 'Ben means to move to Lisbon.')")
exuvia consent give --profile ben --to "$cy" --scope "$note"
exuvia trust declare "$ben" --strength 0.5
exuvia ipr submit receipt.txt --type prediction --confidence 0.8
election=$(eventually exuvia vote open election --reason 'Nobody moderates.' | field ID)
for voter in ada ben cy; do exuvia vote cast "$election" "$ada" --profile $voter; done

exuvia admin violation "$ada" --type spam --severity low --description Spam
exuvia key rotate
exuvia key export > ada.key

exuvia write --diary log "$(text 'Signed with the second key.')"
eventually exuvia anchor check "$(exuvia diary verify log | field Head)"
exuvia export ada.jsonl
exuvia vote export "$election" vote.jsonl

cp "$EXUVIA_CONFIG"/{ada,ben}.json .
exuvia admin backup exuvia.backup
