using System.Globalization;
using Google.Protobuf;

namespace TradingConnectors.Dydx;

/// <summary>What sending for one account takes: its signer, its place in the address's queue, and its allowances.</summary>
internal sealed class Broadcaster
{
    private readonly TransactionSigner _signer;
    private long _lastMemo = Random.Shared.Next();

    public Broadcaster(VenueSettings settings, NodePool nodes, ChainClock clock, AddressState address, TransactionSigner signer)
    {
        _signer = signer;
        Address = address;
        Queue = new SequenceQueue(Address, nodes, settings.Subaccount.Owner, settings.MaxSequenceAttempts);
        Allowance = new NodeAllowance(settings.RateLimits, Address, clock);
    }

    public AddressState Address { get; }

    public SequenceQueue Queue { get; }

    public NodeAllowance Allowance { get; }

    /// <summary>Signs a message into bytes that no node has seen, because a node does not judge the same bytes twice.</summary>
    /// <param name="message">An order or a cancel.</param>
    /// <param name="sequence">It is not checked for a short-term message.</param>
    /// <param name="timeoutHeight">The last block that may include a stateful message; zero for a short-term one.</param>
    public SignedTransaction Sign(IMessage message, ulong sequence, uint timeoutHeight)
    {
        var body = _signer.Body(message);
        body.TimeoutHeight = timeoutHeight;
        body.Memo = Interlocked.Increment(ref _lastMemo).ToString("x", CultureInfo.InvariantCulture);
        return _signer.Sign(body, sequence);
    }
}
