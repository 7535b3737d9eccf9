using System.Security.Cryptography;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The latest transactions that blocks hold, by hash.</summary>
internal sealed class TransactionIndex
{
    private readonly Dictionary<string, IncludedTransaction> _byHash = [];
    private readonly Queue<(string Hash, IncludedTransaction Transaction)> _byAge = [];
    private long _bytes;

    public IEnumerable<IncludedTransaction> All => _byAge.Select(entry => entry.Transaction);

    public IncludedTransaction? Newest { get; private set; }

    public static string HashOf(ReadOnlySpan<byte> bytes) => Convert.ToHexString(SHA256.HashData(bytes));

    public IncludedTransaction? Find(string hash) => _byHash.GetValueOrDefault(hash.ToUpperInvariant());

    public void Add(IncludedTransaction transaction)
    {
        var hash = HashOf(transaction.Bytes);
        Newest = transaction;
        _byHash[hash] = transaction;
        _byAge.Enqueue((hash, transaction));
        _bytes += transaction.Bytes.Length;
        while (_byAge.Count > NodeLimits.IndexedTransactions || _bytes > NodeLimits.IndexedBytes)
        {
            var oldest = _byAge.Dequeue();
            _byHash.Remove(oldest.Hash);
            _bytes -= oldest.Transaction.Bytes.Length;
        }
    }
}

/// <summary>A transaction in its block, where it may have failed.</summary>
internal sealed record IncludedTransaction(byte[] Bytes, Block Block, int Index, NodeError? Failure);
