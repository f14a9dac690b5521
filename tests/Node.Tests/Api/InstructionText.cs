using Halftick.Node.Api;

namespace Halftick.Node.Tests.Api;

/// <summary>Writes an instruction as a scenario has it.</summary>
internal static class InstructionText
{
    public static string Written(this InstructionRow row, object value) => row.Kind switch
    {
        InstructionKind.Flag => row.Word,
        InstructionKind.Choice => $"{row.Word}={row.Choices.Single(choice => choice.Value.Equals(value)).Word}",
        _ => $"{row.Word}={value}",
    };
}
