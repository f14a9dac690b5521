using System.Reflection;
using Halftick.EndToEnd.Tests;
using Halftick.EndToEnd.Tests.Deployment;
using Halftick.Node.Tools.Processes;
using Xunit.Sdk;

[assembly: ShippedProgram]

namespace Halftick.EndToEnd.Tests;

/// <summary>
/// A run of everything has to build the image, so its nodes all run the image's program. That is what users get, and it is compiled
/// ahead, where a Debug node spends half of its life in the JIT.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class ShippedProgramAttribute : BeforeAfterTestAttribute
{
    public override void Before(MethodInfo methodUnderTest)
    {
        if (Prerequisite.AllAreNeeded)
            NodeProcess.Program = Path.Combine(BuiltImage.GetAsync().GetAwaiter().GetResult().Folders["/app"], "halftick.dll");
    }
}
