package apicheck

import (
	"cmp"
	"fmt"
	"go/types"
	"iter"
	"strings"
)

// spell writes a type without what callers cannot see: the names of
// parameters, and where an aliased type is defined.
func (d *describer) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return d.spellNamed(t)
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return "map[" + d.spell(t.Key()) + "]" + d.spell(t.Elem())
	case *types.Chan:
		return map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + d.spell(t.Elem())
	case *types.Signature:
		return d.spellSignature(t)
	case *types.Struct:
		return "struct{" + join(t.Fields(), func(f *types.Var) string { return f.Name() + " " + d.spell(f.Type()) }) + "}"
	case *types.Interface:
		if t.IsMethodSet() {
			return "interface{" + join(t.Methods(), func(m *types.Func) string { return d.spellMethod(m) }) + "}"
		}
	}
	return t.String() // a constraint
}

func (d *describer) spellNamed(t *types.Named) string {
	object := t.Obj()
	if object.Pkg() == nil {
		return object.Name()
	}
	name := cmp.Or(d.names[object], fullName(object))
	ours := d.names[object] != "" || strings.HasPrefix(object.Pkg().Path()+"/", d.module+"/")
	if ours && !d.described[object] {
		d.described[object] = true
		d.describeType(name, t.Origin())
	}
	if t.TypeArgs().Len() > 0 {
		name += "[" + join(t.TypeArgs().Types(), d.spell) + "]"
	}
	return name
}

func (d *describer) spellSignature(s *types.Signature) string {
	spellVariable := func(v *types.Var) string { return d.spell(v.Type()) }
	text := "func" + d.spellTypeParams(s.TypeParams()) + "(" + join(s.Params().Variables(), spellVariable)
	if s.Variadic() {
		text += "..."
	}
	if s.Results().Len() == 0 {
		return text + ")"
	}
	return text + ") (" + join(s.Results().Variables(), spellVariable) + ")"
}

func (d *describer) spellMethod(method types.Object) string {
	return method.Name() + strings.TrimPrefix(d.spell(method.Type()), "func")
}

func (d *describer) spellTypeParams(params *types.TypeParamList) string {
	if params.Len() == 0 {
		return ""
	}
	return "[" + join(params.TypeParams(), func(p *types.TypeParam) string { return d.spell(p.Constraint()) }) + "]"
}

func join[T any](items iter.Seq[T], spell func(T) string) string {
	var texts []string
	for item := range items {
		texts = append(texts, spell(item))
	}
	return strings.Join(texts, ", ")
}
