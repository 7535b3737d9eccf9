using System.Text.Json.Nodes;
using TradingConnectors.Sandbox.Hyperliquid;

namespace TradingConnectors.Sandbox;

/// <summary>What a Hyperliquid client needs to reach a <see cref="SandboxServer"/>. The client must sign for testnet.</summary>
public sealed class HyperliquidSandbox
{
    private readonly HyperliquidSide _side;

    internal HyperliquidSandbox(Uri url, HyperliquidSide side)
    {
        _side = side;
        Url = url;
        WebSocketUrl = new($"ws://{url.Authority}/ws");
    }

    /// <summary>The address under which <c>/info</c> and <c>/exchange</c> are served.</summary>
    public Uri Url { get; }

    /// <summary>The address of the stream.</summary>
    public Uri WebSocketUrl { get; }

    /// <summary>The accounts, in the order of <see cref="SandboxOptions.Accounts"/>.</summary>
    public IReadOnlyList<HyperliquidAccount> Accounts => _side.Accounts;

    /// <summary>Cuts every open WebSocket without a closing handshake. Clients may connect again at once.</summary>
    public void DropSockets() => _side.DropSockets();

    /// <inheritdoc cref="HyperliquidSide.Operate"/>
    internal void Operate(Action<Exchange> work) => _side.Operate(work);

    internal JsonObject Describe() => new()
    {
        ["url"] = Url.GetLeftPart(UriPartial.Authority),
        ["wsUrl"] = WebSocketUrl.ToString(),
        ["accounts"] = Accounts.ToJsonArray(account => account.Describe()),
    };
}
