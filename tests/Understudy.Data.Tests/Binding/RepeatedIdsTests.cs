namespace Understudy.Data.Tests.Binding;

public class RepeatedIdsTests
{
    [Fact]
    public void Superseded_ManyKeysThatShareTheirBits_MarksJustThoseThatComeAgain()
    {
        var random = new Random(5);
        ulong[] all = [.. Enumerable.Range(0, 20_000).Select(_ => Primitives.Hashing.Mix((ulong)random.Next(100_000)))];
        var last = all.Index().GroupBy(row => row.Item).ToDictionary(key => key.Key, key => key.Last().Index);

        var superseded = RepeatedIds
            .Superseded([
                [],
                .. all.Chunk(3000),
            ])
            .SelectMany(block => block);

        Assert.Equal(all.Select((key, row) => last[key] != row), superseded);
    }
}
