using System.Buffers.Binary;
using System.Security.Cryptography;
using Google.Protobuf;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The transactions that wait for the next block, and the hashes of all that a node has lately seen, even those it refused.</summary>
internal sealed class Mempool
{
    private readonly HashSet<UInt128> _seen = [];
    private readonly Queue<UInt128> _seenByAge = [];
    private List<Transaction> _waiting = [];
    private int _count;
    private int _bytes;

    /// <summary>Why the bytes are not even checked. If they are, they count as seen.</summary>
    public NodeError? Receive(ByteString bytes)
    {
        if (_count >= NodeLimits.MempoolTransactions || _bytes > NodeLimits.MempoolBytes - NodeLimits.TransactionBytes)
        {
            return NodeError.MempoolFull;
        }

        if (bytes.Length > NodeLimits.TransactionBytes)
        {
            return NodeError.TooLarge;
        }

        var hash = BinaryPrimitives.ReadUInt128BigEndian(SHA256.HashData(bytes.Span));
        if (!_seen.Add(hash))
        {
            return NodeError.InCache;
        }

        _seenByAge.Enqueue(hash);
        if (_seenByAge.Count > NodeLimits.CachedHashes)
        {
            _seen.Remove(_seenByAge.Dequeue());
        }

        return null;
    }

    /// <summary>A short-term transaction takes room until the next block, but is never in one.</summary>
    public void Add(Transaction transaction)
    {
        _count++;
        _bytes += transaction.Bytes.Length;
        if (!transaction.IsShortTerm)
        {
            _waiting.Add(transaction);
        }
    }

    public List<Transaction> TakeBlock()
    {
        var block = _waiting;
        _waiting = [];
        _count = 0;
        _bytes = 0;
        return block;
    }
}
