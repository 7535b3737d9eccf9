namespace ExampleHost;

/// <summary>The example cannot run as asked. The message is one sentence for the user.</summary>
internal sealed class ExampleException(string message) : Exception(message);
