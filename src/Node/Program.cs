using System.Text;
using Halftick.Node.Host.Cli;

// Left alone, .NET writes in the locale's character set, with '?' for what that lacks.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await HalftickCommand.RunAsync(args, Terminal.Standard);
