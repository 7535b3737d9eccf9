using System.Text.Json;

namespace TradingConnectors.Dydx;

/// <summary>A message of the indexer's stream.</summary>
internal sealed record WireFrame(string Type, string? Channel = null, string? Id = null, string? Message = null, JsonElement Contents = default);
