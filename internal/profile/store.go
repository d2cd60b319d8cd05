package profile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/gofrs/flock"

	"github.com/exuvia-dev/exuvia/internal/atomicfile"
)

// A Store is the place of one profile, which need not exist yet.
type Store struct {
	Path string
}

var validName = regexp.MustCompile(`^[\pL\pN_][\pL\pN_.@-]{0,59}$`)

// Open returns the place of the profile called name in dir, or in the user's config folder if dir is "".
func Open(dir, name string) (Store, error) {
	if !validName.MatchString(name) {
		return Store{}, fmt.Errorf("%q can't name a profile; use up to 60 letters, digits and _.@-, starting with a letter or digit", name)
	}
	if dir == "" {
		config, err := os.UserConfigDir()
		if err != nil {
			return Store{}, fmt.Errorf("%w: %w", ErrNoFolder, err)
		}
		dir = filepath.Join(config, "exuvia")
	}
	return Store{Path: filepath.Join(dir, name+".json")}, nil
}

// ErrNoFolder means that the user has no config folder. Work that needs no profile can go on.
var ErrNoFolder = errors.New("set EXUVIA_CONFIG to a folder for profiles")

// Load returns the profile, or nil if there is none.
func (s Store) Load() (*Profile, error) {
	data, err := os.ReadFile(s.Path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	p, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("profile %s: %w", s.Path, err)
	}
	return p, nil
}

// Lock keeps other processes from changing the profile. Hold it from before Load until after Save,
// or one process could write over a key that another has just given the server.
func (s Store) Lock() (unlock func(), err error) {
	if err := os.MkdirAll(filepath.Dir(s.Path), 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(s.Path + ".lock")
	locked, err := lock.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		return nil, fmt.Errorf("another exuvia is changing %s; try again when it has finished", s.Path)
	}
	return func() { _ = lock.Unlock() }, nil // The lock ends with the process in any case.
}

// Save replaces the profile. A crash leaves the old one or the new one, and once Save has returned
// the new one is on disk.
func (s Store) Save(p *Profile) error {
	data, err := p.encode()
	if err != nil {
		return err
	}
	err = atomicfile.Write(s.Path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err != nil {
		return fmt.Errorf("save the profile: %w", err)
	}
	return nil
}

// Remove deletes the profile.
func (s Store) Remove() error { return os.Remove(s.Path) }
