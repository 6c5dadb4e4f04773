using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Parquet.Data;
using Parquet.Schema;
using FieldRepetitionType = Parquet.Meta.FieldRepetitionType;

namespace Understudy.Data.Formats;

/// <summary>
/// Goes through one column of a row group. Parquet stores only the values that are not null, and beside them two levels
/// for each entry: a definition level below the highest marks a null or an empty list, and a repetition level of 0
/// starts a row.
/// </summary>
internal abstract class ParquetColumn(DataField field, RawColumnData data, int entries) : IDisposable
{
    private readonly List<int> items = [];
    private int entry;
    private int value;

    public static ParquetColumn Of(DataField field, RawColumnData data, int entries) =>
        data switch
        {
            RawColumnData<float> numbers => new Numbers<float, float>(field, numbers, entries),
            RawColumnData<double> numbers => new Numbers<double, double>(field, numbers, entries),
            RawColumnData<decimal> numbers => new Numbers<decimal, double>(field, numbers, entries),
            RawColumnData<long> numbers => new Numbers<long, double>(field, numbers, entries),
            RawColumnData<ulong> numbers => new Numbers<ulong, double>(field, numbers, entries),
            RawColumnData<int> numbers => new Numbers<int, double>(field, numbers, entries),
            RawColumnData<uint> numbers => new Numbers<uint, double>(field, numbers, entries),
            RawColumnData<short> numbers => new Numbers<short, float>(field, numbers, entries),
            RawColumnData<ushort> numbers => new Numbers<ushort, float>(field, numbers, entries),
            RawColumnData<sbyte> numbers => new Numbers<sbyte, float>(field, numbers, entries),
            RawColumnData<byte> numbers => new Numbers<byte, float>(field, numbers, entries),
            RawColumnData<ReadOnlyMemory<char>> texts => new Texts(field, data, entries, at =>
                texts.Values[at].ToString()
            ),
            RawColumnData<ReadOnlyMemory<byte>> blobs => new Texts(field, data, entries, at =>
                TextOf(blobs.Values[at].Span)
            ),
            RawColumnData<bool> others => Shown(field, others, entries),
            RawColumnData<DateTime> others => Shown(field, others, entries),
            RawColumnData<DateOnly> others => Shown(field, others, entries),
            RawColumnData<TimeSpan> others => Shown(field, others, entries),
            RawColumnData<TimeOnly> others => Shown(field, others, entries),
            RawColumnData<Guid> others => Shown(field, others, entries),
            RawColumnData<BigInteger> others => Shown(field, others, entries),
            _ => throw new NotSupportedException($"column {field.Name} is of type {field.ClrType.Name}"),
        };

    public void AddNext(Record record)
    {
        if (field.MaxRepetitionLevel == 0)
        {
            AddValue(record, NextValue());
            return;
        }

        items.Clear();
        var levelOfItem =
            field.MaxDefinitionLevel - (field.SchemaElement?.RepetitionType == FieldRepetitionType.OPTIONAL ? 1 : 0);
        do
        {
            var isItem = data.DefinitionLevels[entry] >= levelOfItem;
            var next = NextValue();
            if (isItem)
            {
                items.Add(next);
            }
        } while (entry < entries && data.RepetitionLevels[entry] > 0);

        if (items.Count == 0)
        {
            AddValue(record, -1);
        }
        else
        {
            AddList(record, items);
        }
    }

    public void Dispose() => data.Dispose();

    /// <param name="at">The value's place, or -1 for null.</param>
    protected abstract void AddValue(Record record, int at);

    protected abstract void AddList(Record record, List<int> places);

    private static Texts Shown<T>(DataField field, RawColumnData<T> data, int entries)
        where T : struct => new(field, data, entries, at => Cell.TextOf(data.Values[at]));

    private static string TextOf(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Convert.ToHexStringLower(bytes);

    private int NextValue()
    {
        var isNull =
            entry >= entries
                ? throw new InvalidDataException("a column has fewer values than its group has rows")
                : field.MaxDefinitionLevel > 0 && data.DefinitionLevels[entry] < field.MaxDefinitionLevel;
        entry++;
        return isNull ? -1 : value++;
    }

    private sealed class Numbers<T, TPacked>(DataField field, RawColumnData<T> numbers, int entries)
        : ParquetColumn(field, numbers, entries)
        where T : struct, INumber<T>
        where TPacked : unmanaged, IFloatingPointIeee754<TPacked>
    {
        private readonly List<TPacked> packed = [];

        protected override void AddValue(Record record, int at)
        {
            if (at < 0)
            {
                record.Add(""u8);
            }
            else
            {
                record.AddNumber(numbers.Values[at]);
            }
        }

        protected override void AddList(Record record, List<int> places)
        {
            var values = numbers.Values;
            packed.Clear();
            foreach (var at in places)
            {
                packed.Add(at < 0 ? TPacked.NaN : TPacked.CreateTruncating(values[at]));
            }

            record.Add(
                typeof(TPacked) == typeof(float) ? Cell.FloatsTag : Cell.DoublesTag,
                MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(packed))
            );
        }
    }

    private sealed class Texts(DataField field, RawColumnData data, int entries, Func<int, string> text)
        : ParquetColumn(field, data, entries)
    {
        protected override void AddValue(Record record, int at) => record.Add(at < 0 ? "" : text(at));

        protected override void AddList(Record record, List<int> places)
        {
            var list = new ArrayBufferWriter<byte>();
            using (var json = new Utf8JsonWriter(list, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            {
                json.WriteStartArray();
                places.ForEach(at => json.WriteStringValue(at < 0 ? null : text(at)));
                json.WriteEndArray();
            }

            record.Add(list.WrittenSpan);
        }
    }
}
