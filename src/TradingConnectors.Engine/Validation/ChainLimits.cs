namespace TradingConnectors.Engine;

/// <summary>The chain's fixed limits.</summary>
internal static class ChainLimits
{
    /// <summary>How many blocks past the next one a short-term message may live.</summary>
    public const int ShortBlockWindow = 40;

    /// <summary>How long a stateful message may live: 95 days.</summary>
    public const long StatefulWindowSeconds = 95 * 24 * 60 * 60;

    public const uint MaxSubaccountNumber = 128_000;

    public const int MaxBatchCancelIds = 100;

    public const uint MaxBuilderFeePpm = 10_000;

    /// <summary>For how many blocks a bankrupt subaccount blocks every withdrawal.</summary>
    public const int WithdrawalFreezeBlocks = 50;

    /// <summary>The highest height of a genesis, which leaves more blocks to come than could ever be made.</summary>
    public const long MaxGenesisHeight = 1L << 62;

    /// <summary>The highest height of saved state, which a chain that began at the highest genesis cannot reach.</summary>
    public const long MaxSavedHeight = MaxGenesisHeight + (1L << 61);
}
