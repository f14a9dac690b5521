using System.Reflection;
using Mono.Cecil;

namespace Halftick.Node.Tests.Layering;

/// <summary>
/// One type's use of another in compiled code. A nested type counts as the type that holds it, and that is where the compiler puts lambdas
/// and the bodies of async methods.
/// </summary>
internal sealed record Reference(string From, string To)
{
    public static List<Reference> AllIn(Assembly assembly)
    {
        using var module = ModuleDefinition.ReadModule(assembly.Location);
        return [.. module.GetTypes().SelectMany(
            type => MentionsIn(type).SelectMany(TypesIn), (type, used) => new Reference(NameOf(type), NameOf(used))).Distinct()];
    }

    public override string ToString() => $"{From} uses {To}";

    private static string NameOf(TypeReference type) => type.IsNested ? NameOf(type.DeclaringType) : type.FullName;

    private static IEnumerable<object?> MentionsIn(TypeDefinition type) =>
    [
        type.BaseType, .. type.Interfaces.Select(implemented => implemented.InterfaceType), .. type.Fields, .. type.Methods,
        .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. type.Methods.Where(method => method.HasBody).Select(method => method.Body).SelectMany(body => (IEnumerable<object?>)
        [
            .. body.Instructions.Select(instruction => instruction.Operand), .. body.Variables.Select(variable => variable.VariableType),
            .. body.ExceptionHandlers.Select(handler => handler.CatchType),
        ]),
    ];

    private static IEnumerable<TypeReference> TypesIn(object? mention) => mention switch
    {
        GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(TypesIn)],
        TypeSpecification arrayOrReference => TypesIn(arrayOrReference.ElementType),
        TypeReference type => [type],
        GenericInstanceMethod generic => [.. TypesIn(generic.ElementMethod), .. generic.GenericArguments.SelectMany(TypesIn)],
        MethodReference method =>
            method.Parameters.Select(each => each.ParameterType).Concat([method.DeclaringType, method.ReturnType]).SelectMany(TypesIn),
        FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
        _ => [],
    };
}
