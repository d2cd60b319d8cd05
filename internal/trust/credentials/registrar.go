package credentials

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/exuvia-dev/exuvia/ent/setting"
	"github.com/exuvia-dev/exuvia/internal/platform/store"
	"github.com/exuvia-dev/exuvia/protocol"
)

const (
	publicKeySetting  = "registry_public_key"
	privateKeySetting = "registry_private_key"
)

// LoadRegistrar returns the registry's own signer, which is the same on every
// replica and for the life of the database.
//
// If the operator gives a key, the database holds only its public half, so a
// copy of the database can't sign. Otherwise a key is made and kept there.
func LoadRegistrar(ctx context.Context, db *store.DB, given string) (protocol.Signer, error) {
	return store.InTx(ctx, db, func(ctx context.Context) (protocol.Signer, error) {
		if err := db.Lock(ctx, publicKeySetting); err != nil {
			return protocol.Signer{}, err
		}
		rows, err := db.Ent(ctx).Setting.Query().Where(setting.IDIn(publicKeySetting, privateKeySetting)).All(ctx)
		if err != nil {
			return protocol.Signer{}, err
		}
		stored := map[string]string{}
		for _, row := range rows {
			stored[row.ID] = row.Value
		}
		key, err := chooseKey(given, stored)
		if err != nil {
			return protocol.Signer{}, err
		}
		if len(stored) == 0 {
			err = db.Ent(ctx).Setting.Create().SetID(publicKeySetting).SetValue(key.Public().String()).Exec(ctx)
		}
		if len(stored) == 0 && given == "" && err == nil {
			err = db.Ent(ctx).Setting.Create().SetID(privateKeySetting).SetValue(key.Encode()).Exec(ctx)
		}
		return protocol.NewSigner(key), err
	})
}

func chooseKey(given string, stored map[string]string) (protocol.PrivateKey, error) {
	text, public := cmp.Or(given, stored[privateKeySetting]), stored[publicKeySetting]
	if text == "" && public == "" {
		return protocol.GenerateKey(), nil
	}
	if text == "" {
		return protocol.PrivateKey{}, errors.New("this database was started with --registry-key; give the same key")
	}
	key, err := protocol.ParsePrivateKey(text)
	if err != nil {
		return key, fmt.Errorf("--registry-key: %w", err)
	}
	if public != "" && public != key.Public().String() {
		return key, fmt.Errorf("--registry-key is not the key of this database's registry, %s", public)
	}
	return key, nil
}
