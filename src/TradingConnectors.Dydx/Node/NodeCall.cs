using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>What a call to a node is for.</summary>
/// <param name="Priority">Its share of the node's allowance.</param>
/// <param name="MaxWait">How long it may wait for room there.</param>
/// <param name="IsOptional">Whether a healthy node may fail it, so that a failure is no reason to change nodes.</param>
internal readonly record struct NodeCall(RequestPriority Priority, TimeSpan MaxWait, bool IsOptional = false)
{
    /// <summary>A cancel, a reduce-only order, or a read that one waits for. It is never held back.</summary>
    public static NodeCall Exit { get; } = new(RequestPriority.Cancel, TimeSpan.Zero);

    /// <summary>A read that every node answers.</summary>
    public static NodeCall Inquiry { get; } = new(RequestPriority.Inquiry, TimeSpan.FromSeconds(2));

    /// <summary>A read that some nodes have switched off.</summary>
    public static NodeCall Optional { get; } = Inquiry with { IsOptional = true };

    /// <summary>A read that is repeated anyway.</summary>
    public static NodeCall Poll { get; } = new(RequestPriority.Background, TimeSpan.Zero);

    /// <summary>A read that no order depends on, and that some nodes have switched off.</summary>
    public static NodeCall Background { get; } = Optional with { Priority = RequestPriority.Background };

    public bool IsExit => Priority == RequestPriority.Cancel;

    public static NodeCall ForOrder(bool isExit, TimeSpan maxWait) => isExit ? Exit : new(RequestPriority.Trading, maxWait);
}
