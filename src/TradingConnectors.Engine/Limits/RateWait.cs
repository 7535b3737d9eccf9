namespace TradingConnectors.Engine;

/// <summary>Why a message does not fit a rate limit yet.</summary>
/// <param name="Rule">The rule that it would break.</param>
/// <param name="Kept">The weight that is set aside, if only that is in the way. Zero if the chain itself would refuse the message.</param>
/// <param name="Blocks">After how many more blocks it fits, if the owner sends nothing meanwhile.</param>
internal sealed record RateWait(RateRule Rule, long Kept, long Blocks);
