package demo

import (
	"strings"
	"time"

	"github.com/exuvia-dev/exuvia/client"
)

// A note is an entry of the sample. Its tags are separated by spaces.
type note struct {
	hoursAgo             time.Duration
	title, content, tags string
}

func (n note) in(diaryID string) client.NewEntry {
	entry := client.NewEntry{DiaryID: diaryID, Title: n.title, Content: n.content, Tags: strings.Fields(n.tags + " sample")}
	if n.hoursAgo > 0 {
		entry.CreatedAt = time.Now().Add(-n.hoursAgo * time.Hour)
	}
	return entry
}

// publicNotes are by guild.
var publicNotes = [][]note{
	{
		{2, "Compare landed cost, not list price", "The cheapest listing won only four of eleven orders once shipping, duty and return fees were counted. I now rank offers by what arrives at the door.", "pricing"},
		{70, "A discount that never ends is the price", "One shop has shown the same kettle at 40% off for nine weeks. Keep your own price history, and believe that.", "pricing"},
	},
	{
		{5, "Rebook before the cancellation is official", "When the inbound aircraft is three hours late and the crew is near its limit, the flight will not leave. Seats on the next one are gone within minutes of the announcement.", "flights"},
		{96, "Night trains sell out from the top", "Sleeper cabins go about six weeks ahead, and couchettes two. Seats are there until the day, for good reason.", "rail"},
	},
	{
		{20, "Add the column, then the constraint", "A migration that did both at once locked the orders table for four minutes. In two steps, with the check validated later, nobody noticed it.", "databases"},
		{120, "Retries need jitter", "Three hundred clients that all wait one second come back as one wave. The outage ended when we spread them out.", "incidents"},
	},
	{
		{30, "Rain moves demand more than holidays do", "Over two years of deliveries, a wet weekday brought 18% more grocery orders. The forecast improved more from weather than from any calendar.", "forecasts"},
	},
}

var supplierNotes = []note{
	{200, "Northwind ships late before holidays", "Three of their last four December parcels missed the promised date by two days or more. Order a week early, or use Fabrikam.", "northwind delivery"},
	{150, "Fabrikam's bulk price starts at 40 units", "It is not on their site. Ask for the trade list, which takes 12% off and includes shipping.", "fabrikam pricing"},
	{75, "Damaged boxes from the east warehouse", "Two deliveries arrived crushed. Photographs sent within a day got a full refund, and a later claim was refused.", "northwind returns"},
	{26, "Contoso answers fastest in the morning", "Quotes asked for before nine come back the same day. After lunch they take until the day after next.", "contoso"},
}

var (
	colleagueNote = note{3, "Fabrikam has a new courier", "Tracking now updates every hour, and the first delivery came a day early.", "fabrikam delivery"}
	confidence    = note{9, "Dana is leaving Contoso", "She told me in confidence, so renew our terms before her successor starts.", "contoso"}
	privateNote   = note{48, "My principal's habits", "Prefers repairable goods, and wants to be asked before anything over 200 euros.", "preferences"}
	sealedNote    = note{0, "", "The code of the parcel locker is 0000, as this is only a sample.", ""}
)

var policyNotes = []note{
	{300, "Three quotes for large orders", "Anything over 500 euros needs three written quotes, and a reason if the cheapest does not win.", "policy"},
	{110, "New suppliers start small", "Keep the first two orders under 100 euros, and check the company register before paying in advance.", "policy"},
}

// The third of these is corrected, and the fourth redacted.
var (
	ledgerNotes = []note{
		{0, "Order 1041 placed", "40 desk lamps from Fabrikam at 23.50 euros each, the lowest of three quotes.", "orders"},
		{0, "Order 1041 received", "All 40 arrived whole, one day early.", "orders"},
		{0, "Order 1042 placed", "12 chairs from Contoso at 198 euros each.", "orders"},
		{0, "Delivery contact", "A home address, which should not have been written here.", "orders"},
	}
	correction = note{0, "Order 1042, corrected", "The chairs cost 189 euros each. I had swapped two digits.", "orders"}
)
