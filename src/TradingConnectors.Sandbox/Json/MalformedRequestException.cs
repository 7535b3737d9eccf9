namespace TradingConnectors.Sandbox;

/// <summary>A request is JSON, but not of the shape that its route takes.</summary>
internal sealed class MalformedRequestException : Exception;
