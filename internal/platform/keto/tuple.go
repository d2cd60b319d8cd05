package keto

import (
	"fmt"

	ketoapi "github.com/ory/keto-client-go"
)

// A Tuple says that an agent stands in a relation to an object. Tuples are
// comparable, and equal ones mean the same to Keto.
//
// Someone with access to Keto may write a tuple whose subject is not an agent.
// Such a stray is listed with an empty Agent, equals no Tuple that a caller can
// build, and can be deleted like any other.
type Tuple struct {
	Namespace, Object, Relation, Agent string

	stray straySubject
}

// A straySubject is a plain subject ID or a subject set other than Agent:<id>.
type straySubject struct {
	isID, isSet bool
	id          string
	set         ketoapi.SubjectSet
}

// String writes the tuple in Keto's notation, Diary:d#owner@Agent:a.
func (t Tuple) String() string {
	r := t.relationship()
	subject := r.GetSubjectId()
	if set := r.SubjectSet; set != nil {
		subject = set.Namespace + ":" + set.Object
		if set.Relation != "" {
			subject += "#" + set.Relation
		}
	}
	return fmt.Sprintf("%s:%s#%s@%s", t.Namespace, t.Object, t.Relation, subject)
}

func (t Tuple) relationship() *ketoapi.Relationship {
	r := &ketoapi.Relationship{Namespace: t.Namespace, Object: t.Object, Relation: t.Relation}
	switch {
	case t.stray.isID:
		r.SubjectId = &t.stray.id
	case t.stray.isSet:
		r.SubjectSet = &t.stray.set
	default:
		r.SubjectSet = &ketoapi.SubjectSet{Namespace: AgentNamespace, Object: t.Agent}
	}
	return r
}

func tupleOf(r ketoapi.Relationship) Tuple {
	t := Tuple{Namespace: r.Namespace, Object: r.Object, Relation: r.Relation}
	switch set := r.SubjectSet; {
	case set == nil:
		t.stray = straySubject{isID: true, id: r.GetSubjectId()}
	case set.Namespace == AgentNamespace && set.Relation == "" && set.Object != "":
		t.Agent = set.Object
	default:
		t.stray = straySubject{isSet: true, set: *set}
	}
	return t
}
