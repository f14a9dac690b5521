using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace Halftick;

/// <summary>
/// xunit, but a fixture that fails as it is disposed, as a <see cref="TestNode"/> that has logged an error does, is reported as a failed
/// test. Otherwise <c>dotnet test</c> shows only the exception's type, and prints "Passed!" although it exits with 1.
/// </summary>
public sealed class ReportingFramework(IMessageSink diagnostics) : XunitTestFramework(diagnostics)
{
    protected override ITestFrameworkExecutor CreateExecutor(AssemblyName assemblyName) =>
        new Executor(assemblyName, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Executor(AssemblyName assembly, ISourceInformationProvider sources, IMessageSink diagnostics)
        : XunitTestFrameworkExecutor(assembly, sources, diagnostics)
    {
        protected override void RunTestCases(
            IEnumerable<IXunitTestCase> cases, IMessageSink sink, ITestFrameworkExecutionOptions options) =>
            base.RunTestCases(cases, new Sink(sink), options);
    }

    private sealed class Sink(IMessageSink runner) : Xunit.LongLivedMarshalByRefObject, IMessageSink
    {
        public bool OnMessage(IMessageSinkMessage message)
        {
            if (message is ITestClassCleanupFailure or ITestCollectionCleanupFailure)
                Report((IFailureInformation)message, (IXunitTestCase)((IExecutionMessage)message).TestCases.First());
            return runner.OnMessage(message);
        }

        // A result must belong to some test case, and any of those that shared the fixture may be the cause.
        private void Report(IFailureInformation failure, IXunitTestCase any)
        {
            var test = new XunitTest(any, $"A fixture that {any.TestMethod.TestClass.Class.Name} uses");
            runner.OnMessage(new TestStarting(test));
            runner.OnMessage(
                new TestFailed(test, 0, "", failure.ExceptionTypes, failure.Messages, failure.StackTraces, failure.ExceptionParentIndices));
            runner.OnMessage(new TestFinished(test, 0, ""));
        }
    }
}
