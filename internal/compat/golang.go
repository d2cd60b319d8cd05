package compat

import (
	"go/types"
	"reflect"
	"strings"
)

// Go returns the surface of packages. It has the JSON names of their fields,
// which are also those of the command line's --json.
func Go(packages ...*types.Package) Surface {
	s := Surface{}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				s.goObject(pkg.Name()+"."+name, object)
			}
		}
	}
	return s
}

func (s Surface) goObject(name string, object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		s.offer("%s is a const %s = %s", name, spellType(object.Type()), object.Val().ExactString())
	case *types.Var:
		s.offer("%s is a var %s", name, spellType(object.Type()))
	case *types.Func:
		s.offer("%s is a %s", name, spellType(object.Type()))
	case *types.TypeName:
		s.goType(name, object.Type())
	}
}

func (s Surface) goType(name string, t types.Type) {
	s.offer("%s", name)
	if named, ok := types.Unalias(t).(*types.Named); ok && named.TypeParams().Len() > 0 {
		s.offer("%s has parameters %s", name, spellTypeParams(named.TypeParams()))
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		s.goFields(name, underlying)
	case *types.Interface:
		// A new method would break every implementation outside this module.
		for method := range underlying.Methods() {
			s.demand(name, "the method %s", method.Name())
		}
	default:
		s.offer("%s is a %s", name, spellType(underlying))
	}
	for receiver, methods := range map[string]*types.MethodSet{name: types.NewMethodSet(t), "*" + name: types.NewMethodSet(types.NewPointer(t))} {
		for method := range methods.Methods() {
			if method.Obj().Exported() {
				s.offer("(%s).%s is a %s", receiver, method.Obj().Name(), spellType(method.Type()))
			}
		}
	}
}

func (s Surface) goFields(name string, fields *types.Struct) {
	for i := range fields.NumFields() {
		field := fields.Field(i)
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		if field.Embedded() && isStruct {
			s.goFields(name, inner)
		}
		if !field.Exported() {
			continue
		}
		s.offer("%s.%s is a field %s", name, field.Name(), spellType(field.Type()))
		if key, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("json"), ","); key != "" && key != "-" {
			s.offer("%s.%s is %q in JSON", name, field.Name(), key)
		}
	}
}

// spellType leaves out the names of parameters, which no caller depends on.
func spellType(t types.Type) string {
	f, isFunc := types.Unalias(t).(*types.Signature)
	if !isFunc {
		return types.TypeString(types.Unalias(t), (*types.Package).Name)
	}
	params, results := spellTuple(f.Params()), spellTuple(f.Results())
	if last := len(params) - 1; f.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	return "func" + spellTypeParams(f.TypeParams()) + "(" + strings.Join(params, ", ") + ") (" + strings.Join(results, ", ") + ")"
}

func spellTuple(tuple *types.Tuple) (spelled []string) {
	for variable := range tuple.Variables() {
		spelled = append(spelled, spellType(variable.Type()))
	}
	return spelled
}

func spellTypeParams(params *types.TypeParamList) (spelled string) {
	for param := range params.TypeParams() {
		spelled += "[" + spellType(param.Constraint()) + "]"
	}
	return spelled
}
