package qtsvm.table.prepare.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.table.prepare.time.TimeReader.Style;

class TimeReaderTest {
  private static final ZoneId PARIS = ZoneId.of("Europe/Paris");
  private static final TimeReader PLAIN = new TimeReader(Style.UNAMBIGUOUS, PARIS);

  private static final Map<String, Style> SPELLINGS =
      Map.of(
          "yyyy-MM-dd HH:mm:ss", Style.UNAMBIGUOUS,
          "yyyy-MM-dd'T'HH:mm:ss.SSS", Style.MONTH_FIRST,
          "yyyy/M/d H:mm:ss", Style.DAY_FIRST,
          "dd.MM.yyyy HH:mm:ss", Style.MONTH_FIRST,
          "d/M/yy H:mm:ss", Style.DAY_FIRST,
          "M/d/yyyy h:mm:ss a", Style.MONTH_FIRST,
          "EEE, d MMM yyyy HH:mm:ss", Style.UNAMBIGUOUS,
          "MMMM d, yyyy, hh:mm:ss a", Style.UNAMBIGUOUS,
          "dd-MMM-yy HH:mm:ss", Style.UNAMBIGUOUS,
          "yyyy年M月d日 HH:mm:ss", Style.UNAMBIGUOUS);

  @Property(seed = "1", tries = 300)
  void readsWhatTheJdkWritesAndTakesItApartAlike(
      @ForAll @LongRange(min = -30_000_000, max = 3_000_000_000L) long seconds) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    SPELLINGS.forEach(
        (pattern, style) -> {
          String text = DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
          assertThat(new TimeReader(style, PARIS).seconds(text))
              .as(text)
              .isEqualTo((double) seconds);
        });
    assertThat(TimePart.WEEKDAY.of((double) seconds)).isEqualTo(time.getDayOfWeek().ordinal());
    assertThat(TimePart.HOUR.of((double) seconds)).isEqualTo(time.getHour());
    assertThat(TimePart.MINUTE.of((double) seconds)).isEqualTo(time.getMinute());
    assertThat(TimePart.DAY_OF_YEAR.of((double) seconds)).isEqualTo(time.getDayOfYear());
    assertThat(Durations.seconds(Duration.ofSeconds(Math.abs(seconds)).toString()))
        .isEqualTo((double) Math.abs(seconds));
  }

  @Test
  void anInstantIsReadOnTheTrainingClockHoweverItIsWritten() {
    double two = (double) Instant.parse("2024-07-01T14:00:00Z").getEpochSecond();
    Instant noon = Instant.parse("2024-07-01T12:00:00Z");
    Object[] cells = {
      noon,
      java.sql.Timestamp.from(noon),
      noon.atZone(ZoneId.of("Asia/Tokyo")),
      "2024-07-01T12:00:00Z",
      "2024-07-01 08:00:00-04:00",
      "2024-07-01 17:30 +0530",
      "2024-07-01 14:00",
      "2024-07-01 08:00:00 EDT",
      "20240701T120000Z",
      "Mon Jul 01 14:00:00 CEST 2024",
      "Mon Jul 1 12:00:00 +0000 2024",
      "July 1, 2024 at 2:00 PM",
      "2024-Jul-01 14:00",
      "01-JUL-24 02.00.00.000000 PM"
    };
    assertThat(cells).allSatisfy(cell -> assertThat(PLAIN.seconds(cell)).isEqualTo(two));
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aNumberIsTheSameTimeWhicheverUnitTrainingHad(Style style) {
    TimeReader reader = new TimeReader(style, PARIS);
    double midnight = (double) Instant.parse("2024-07-01T00:00:00Z").getEpochSecond();
    assertThat(
            DoubleStream.of(45_474, 2024_07_01, 1_719_784_800, 1_719_784_800_000.0)
                .map(reader::ofNumber))
        .containsOnly(midnight);
    assertThat(reader.ofNumber(45_474.5)).isEqualTo(midnight + 12 * 3600);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01/02/2024",
        "2023-02-29",
        "2024-01-31 25:00",
        "1.2.24",
        "2015-16",
        "marble 2020"
      })
  void whatIsNoTimeOrCouldBeTwoIsNotRead(String text) {
    assertThat(PLAIN.seconds(text)).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1 days 08:17:27                     | 116247
          1 day, 0:09:17.5                    | 86957.5
          -1 days +23:00:00                   | -3600
          -01:30:00                           | -5400
          INTERVAL '1 02:00:00' DAY TO SECOND | 93600
          8:05 PM                             | 72300
          12:10 am                            | 600
          1h 30m                              | 5400
          90 minutes                          | 5400
          250ms                               | 0.25
          P1DT2H                              | 93600
          P1M                                 | NaN
          3D                                  | NaN
          36 months                           | NaN
          12                                  | NaN
          """)
  void durationsAreSeconds(String text, double seconds) {
    assertThat((Double) Durations.seconds(text)).isEqualTo((Double) seconds);
  }

  @Property(seed = "2", tries = 2_000)
  void noTextMakesAReaderThrow(
      @ForAll
          @StringLength(max = 24)
          @CharRange(from = '0', to = '9')
          @Chars({'-', '/', ':', '.', ' ', '+', 'T', 'Z', 'd', 'm', 'P'})
          String text) {
    for (String cell : new String[] {text, "2024-01-31 10:00" + text}) {
      assertThat(Double.isInfinite(PLAIN.seconds(cell) + Durations.seconds(cell))).isFalse();
    }
  }
}
